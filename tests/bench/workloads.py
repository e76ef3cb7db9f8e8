"""The inputs that the benchmarks make for themselves."""
import struct

# For each engine: our layer, and the Csound opcodes that do its job at the frequency p4.
ENGINES = {
    "fm": ("fm { modulator = 2; index = 2; amp = 0.05 }", "a1 foscili 0.01, p4, 1, 2, 2, 1"),
    "comb": ("comb { drive = noise; even = 0.5; amp = 0.05 }",
             "a0 rand 0.001\na2 vcomb a0, 1, 0.5 / p4, 0.1\na3 vcomb a0, 1, 1 / p4, 0.1\n"
             "a1 = a2 + 0.5 * a3"),
    "formant": ("formant { vowels = [a]; amp = 0.05 }",
                "a0 buzz 0.01, p4, int(10000 / p4), 1\n"
                + "".join(f"a{i + 2} reson a0, {centre}, {width}, 1\n" for i, (centre, width) in
                          enumerate([(700, 80), (1180, 90), (2600, 130), (3400, 190), (4450, 270)]))
                + "a1 = a2 + a3 + a4 + a5 + a6"),
    "pd": ("pd { wave = saw; depth = 0.7; amp = 0.05 }",
           "a0 phasor p4\na2 pdhalf a0, -0.7\na3 tablei a2, 1, 1, 0.25, 1\na1 = 0.01 * a3"),
}
PITCHES = [440 * 2 ** ((key - 69) / 12) for key in range(33, 97)]


def held_voices(engine):
    """A score and a Csound file that each hold the 64 keys up to c7 for a minute."""
    layer, opcodes = ENGINES[engine]
    chord = " ".join(f"{pitch:.3f}hz" for pitch in PITCHES)
    notes = "".join(f"i1 0 60 {pitch:.3f}\n" for pitch in PITCHES)
    return (f"instrument it {{ {layer} }}\npart p it {{ [{chord}]:60s }}\n",
            "<CsoundSynthesizer>\n<CsInstruments>\nsr = 44100\nksmps = 64\nnchnls = 2\n0dbfs = 1\n"
            f"instr 1\n{opcodes}\nouts a1, a1\nendin\n</CsInstruments>\n"
            f"<CsScore>\nf1 0 16384 10 1\n{notes}</CsScore>\n</CsoundSynthesizer>\n")


def band(bars):
    lines = {"piano": "[c4 e g]:4 [d f a] [c e g]:2", "sax": "e4:8 g a g c5:2",
             "flute": "c6:2 g5", "drums": "kick:8 hihat snare hihat kick kick snare hihat"}
    return "".join(f"part {name} {name} {{ set reverb 0.3 repeat {bars} {{ {music} }} }}\n"
                   for name, music in lines.items())


def long_score(notes):
    """Every note written out, in a hundred parts."""
    bar = "c4:8 d e f# g a bb c5 |\n"
    return "".join(f"part p{i} sine {{\n{bar * (notes // 800)}}}\n" for i in range(100))


def black_midi(notes):
    """Two hundred notes start every 5 ms, and each is held for 50 ms."""
    events = bytearray()
    steps = notes // 200
    for step in range(steps + 10):
        delta = 1
        for start, status in (step - 10, 0x80), (step, 0x90):
            for i in range(start * 200, start * 200 + 200) if 0 <= start < steps else ():
                events += bytes([delta, status | i % 8, 30 + i * 7 % 71, 40])
                delta = 0
    events += b"\0\xff\x2f\0"
    return b"MThd" + struct.pack(">IHHH", 6, 0, 1, 100) + b"MTrk" + struct.pack(">I", len(events)) + events
