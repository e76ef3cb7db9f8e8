instrument split { use upright_bass { keys = ..b3 }  use vibraphone { keys = c4..; pan = 0.4 } }
program 1 split
