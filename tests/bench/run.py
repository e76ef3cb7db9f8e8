#!/usr/bin/env python3
"""Times neiro beside its peers. tests/bench/README.md has the method and the current figures."""
import argparse
import itertools
import os
import shutil
import signal
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import workloads

SONGS = Path("/usr/share/games/openttd/baseset/openmsx")
DENSE = SONGS / "keep_on_rolling.mid"
FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
PATCHES = Path("/usr/share/midi/freepats")
PATCH_LIST = Path("/etc/wildmidi/wildmidi.cfg")
LONGEST_SECONDS = 120
PACKAGES = {"fluidsynth": "fluidsynth", "wildmidi": "wildmidi", "csound": "csound",
            "/usr/bin/time": "time", DENSE: "openttd-openmsx", FONT: "timgm6mb-soundfont",
            PATCHES: "freepats", PATCH_LIST: "libwildmidi-config"}


class Under(list):
    """A command that is run with one kernel set."""
    def __init__(self, kernels, command):
        super().__init__(command)
        self.kernels = kernels


class Bench:
    def __init__(self, neiro, runs, folder):
        self.neiro, self.runs, self.folder = Path(neiro).resolve(), runs, Path(folder)
        self.out = self.folder / "out.wav"
        self.kernels = self.find_kernels()

    def find_kernels(self):
        """The widest kernel set that the processor has, and AVX2 too if that is narrower."""
        note = self.file("note.score", "part p sine { c4 }")
        found = [name for name in ("avx512", "avx2", "neon", "sse2", "scalar")
                 if subprocess.run(self.render(note), env={**os.environ, "NEIRO_CPU": name},
                                   stderr=subprocess.DEVNULL, check=False).returncode == 0]
        if not found:
            raise SystemExit(f"{self.neiro} renders with no kernel set")
        return found[:2] if found[0] == "avx512" else found[:1]

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def render(self, source, *options):
        return [self.neiro, source, "-q", "-o", self.out, *options]

    def on_each_set(self, source, *options):
        return [Under(name, self.render(source, *options)) for name in self.kernels]

    def run(self, command):
        self.out.unlink(missing_ok=True)
        environment = {**os.environ, "NEIRO_CPU": getattr(command, "kernels", self.kernels[0])}
        # A wait with a timeout polls, and would round the time up by as much as 50 ms.
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), env=environment, stdin=subprocess.DEVNULL,
                                 stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        signal.signal(signal.SIGALRM, lambda *_: child.kill())
        signal.alarm(LONGEST_SECONDS)
        status = child.wait()
        took = time.perf_counter() - start
        signal.alarm(0)
        if status != 0:
            raise subprocess.CalledProcessError(status, command)
        return took

    def seconds(self, *commands, runs=None):
        """The median wall time of each command, with all of them run in turn."""
        rounds = [[self.run(command) for command in commands] for _ in range(runs or self.runs)]
        return [statistics.median(times) for times in zip(*rounds)]

    def megabytes(self, command):
        report = self.folder / "memory"
        self.run(["/usr/bin/time", "-f", "%M", "-o", report, *command])
        return int(report.read_text()) / 1024


def row(work, ours, note):
    print(f"{work:<48}{ours:>10}   {note}", flush=True)


def race(work, ours, peer, theirs, more=""):
    row(work, f"{ours:.3f} s", f"{peer} {theirs:.3f} s: {theirs / ours:.1f} times{more}")


def have(work, *needs):
    missing = [PACKAGES[need] for need in needs
               if not (need.exists() if isinstance(need, Path) else shutil.which(need))]
    if missing:
        row(work, "-", "not installed: " + ", ".join(missing))
    return not missing


def race_sets(bench, work, source, peer, command):
    """One input on one thread, with a row for each kernel set."""
    *ours, theirs = bench.seconds(*bench.on_each_set(source, "-j1"), command)
    for name, took in zip(bench.kernels, ours):
        race(f"{work}, {name}", took, peer, theirs)


def race_songs(bench, files, works, peer, command):
    """`works` has our options for each kind of row, and `command` gives the peer's for a song."""
    *columns, theirs = zip(*(bench.seconds(
        *(ours for options in works.values() for ours in bench.on_each_set(song, *options)),
        command(song)) for song in files))
    for (work, name), ours in zip(itertools.product(works, bench.kernels), columns):
        ratios = [b / a for a, b in zip(ours, theirs)]
        race(f"{len(files)} songs, {work}, {name}", sum(ours), peer, sum(theirs),
             f" (songs from {min(ratios):.1f} to {max(ratios):.1f})")


def fluidsynth(bench, song):
    return ["fluidsynth", "-niq", "-r", 44100, "-F", bench.out, FONT, song]


def songs(bench):
    files = sorted(SONGS.glob("*.mid"))
    if have("songs, one thread", DENSE, FONT, "fluidsynth"):
        race_songs(bench, files, {"one thread": ["-j1"], "one thread, TimGM6mb": ["-j1", "-s", FONT]},
                   "FluidSynth", lambda song: fluidsynth(bench, song))
    if have("songs, all threads", DENSE, "wildmidi", PATCHES, PATCH_LIST):
        race_songs(bench, files, {"all threads": []},
                   "WildMIDI", lambda song: ["wildmidi", "-r", 44100, "-o", bench.out, song])


def uncached(bench):
    """Music of which the note cache can reuse little."""
    if have("a recital, and a song without repeats", DENSE, FONT, "fluidsynth"):
        for work, midi in (("a piano recital under the pedal", workloads.recital()),
                           ("a song without repeats", workloads.without_repeats(DENSE.read_bytes()))):
            song = bench.file("song.mid", midi)
            race_sets(bench, work, song, "FluidSynth", fluidsynth(bench, song))


def engines(bench):
    for name in workloads.ENGINES:
        if have(f"64 {name} voices for 60 s", "csound"):
            score, orchestra = workloads.held_voices(name)
            race_sets(bench, f"64 {name} voices for 60 s", bench.file("voices.score", score), "Csound",
                      ["csound", "-d", "-m0", "-W", "-s", "-o", bench.out,
                       bench.file("voices.csd", orchestra)])


def threads(bench):
    if have("a dense song on two threads", DENSE):
        pair = ["sh", "-c", '"$0" "$1" -j1 -o /dev/null & "$0" "$1" -j1 -o "$2"; wait',
                bench.neiro, DENSE, bench.out]
        two, one, both = bench.seconds(bench.render(DENSE, "-j2"), bench.render(DENSE, "-j1"), pair,
                                       runs=15)
        race("a dense song on two threads", two, "one thread", one,
             f" (two processes gain {2 * one / both:.1f})")


def scale(bench):
    one_note = bench.file("note.score", "part p piano { c4 }")
    row("a score of one note", f"{1000 * bench.seconds(bench.render(one_note), runs=51)[0]:.1f} ms", "")
    if not have("memory", "/usr/bin/time", DENSE):
        return
    row("peak memory, a dense song", f"{bench.megabytes(bench.render(DENSE)):.0f} MB", "")
    for bars in 90, 900:
        command = bench.render(bench.file("band.score", workloads.band(bars)))
        row(f"peak memory, a band for {bars // 30} minutes", f"{bench.megabytes(command):.0f} MB", "")
    for notes in 250_000, 1_000_000:
        command = [bench.neiro, "compile", bench.file("long.score", workloads.long_score(notes))]
        row(f"compiling {notes:,} notes", f"{bench.seconds(command)[0]:.3f} s",
            f"{bench.megabytes(command):.0f} MB")
    for notes in 250_000, 1_000_000:
        command = bench.render(bench.file("black.mid", workloads.black_midi(notes)), "-i", "sine")
        row(f"{notes:,} MIDI notes, 2,000 held at once", f"{bench.seconds(command, runs=1)[0]:.3f} s",
            f"{bench.megabytes(command):.0f} MB")


def analysis(bench):
    if have("analysis", "/usr/bin/time", DENSE):
        audio = bench.folder / "song.wav"
        bench.run([bench.neiro, DENSE, "-o", audio])
        command = [bench.neiro, "analyze", audio]
        took = bench.seconds(command)[0]
        row("analysing a dense song", f"{took:.3f} s", f"{audio.stat().st_size / 4 / 44100 / took:.0f} "
            f"times real time, {bench.megabytes(command):.0f} MB")


def main():
    groups = {group.__name__: group for group in (songs, uncached, engines, threads, scale, analysis)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("neiro")
    parser.add_argument("groups", nargs="*", metavar="|".join(groups))
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.neiro, arguments.runs, folder)
        print(f"The kernels are {bench.kernels[0]}, unless a row names others.")
        for name in arguments.groups or groups:
            groups[name](bench)


if __name__ == "__main__":
    main()
