"""The inputs that the benchmarks make for themselves."""
import io
import random
import struct

from midi import END_OF_TRACK, midi_file, quantity, read_track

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
    return midi_file(100, [events + END_OF_TRACK])


def recital():
    """Three minutes of piano: ten notes a second, each with its own touch, under the pedal."""
    chance = random.Random(0).random
    events = []  # A tick is a millisecond.
    for bar in range(0, 180_000, 1500):
        events += [(bar, b"\xb0\x40\x00"), (bar + 120, b"\xb0\x40\x7f")]
        for step in range(15):
            down = bar + 100 * step + int(40 * chance())
            key = 28 + int(36.5 * (chance() + chance()))  # Most are near the middle.
            events += [(down, bytes([0x90, key, 30 + int(80 * chance())])),
                       (down + 60 + int(420 * chance()), bytes([0x80, key, 0]))]
    track, now = bytearray(), 0
    for tick, message in sorted(events):
        track += quantity(tick - now) + message
        now = tick
    return midi_file(500, [track + END_OF_TRACK])


def without_repeats(song):
    """A MIDI file with a bend of its own, within 10 cents, before each pitched note."""
    chance = random.Random(0).random
    stream = io.BytesIO(song)
    count, ticks_a_beat = struct.unpack(">10xHH", stream.read(14))
    tracks = [bytearray() for _ in range(count)]
    for track in tracks:
        size, = struct.unpack(">4xI", stream.read(8))
        for delta, message in read_track(stream.read(size)):
            track += quantity(delta)
            if message[0] >> 4 == 9 and message[0] != 0x99 and message[2] > 0:
                high, low = divmod(8192 - 400 + int(800 * chance()), 128)
                track += bytes([0xE0 | message[0] & 15, low, high, 0])
            track += message
    return midi_file(ticks_a_beat, tracks)
