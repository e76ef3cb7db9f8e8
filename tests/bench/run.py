#!/usr/bin/env python3
"""Times neiro beside its peers. tests/bench/README.md has the method and the current figures."""
import argparse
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
LONGEST_SECONDS = 120
PACKAGES = {"fluidsynth": "fluidsynth", "wildmidi": "wildmidi", "csound": "csound",
            "/usr/bin/time": "time", DENSE: "openttd-openmsx", FONT: "timgm6mb-soundfont",
            Path("/usr/share/midi/freepats"): "freepats"}


class Bench:
    def __init__(self, neiro, runs, folder):
        self.neiro, self.runs, self.folder = Path(neiro).resolve(), runs, Path(folder)
        self.out = self.folder / "out.wav"

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def render(self, source, *options):
        return [self.neiro, source, "-q", "-o", self.out, *options]

    def run(self, command):
        self.out.unlink(missing_ok=True)
        # A wait with a timeout polls, and would round the time up by as much as 50 ms.
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL,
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
    print(f"{work:<42}{ours:>10}   {note}", flush=True)


def race(work, ours, peer, theirs, more=""):
    row(work, f"{ours:.3f} s", f"{peer} {theirs:.3f} s: {theirs / ours:.1f} times{more}")


def have(work, *needs):
    missing = [PACKAGES[need] for need in needs
               if not (need.exists() if isinstance(need, Path) else shutil.which(need))]
    if missing:
        row(work, "-", "not installed: " + ", ".join(missing))
    return not missing


def race_songs(work, peer, ours, theirs):
    ratios = [b / a for a, b in zip(ours, theirs)]
    race(work, sum(ours), peer, sum(theirs), f" (songs from {min(ratios):.1f} to {max(ratios):.1f})")


def songs(bench):
    files = sorted(SONGS.glob("*.mid"))
    if have("songs, one thread", DENSE, FONT, "fluidsynth"):
        built_in, sampled, theirs = zip(*(bench.seconds(
            bench.render(song, "-j1"), bench.render(song, "-j1", "-s", FONT),
            ["fluidsynth", "-niq", "-r", 44100, "-F", bench.out, FONT, song]) for song in files))
        race_songs(f"{len(files)} songs, one thread", "FluidSynth", built_in, theirs)
        race_songs("  with TimGM6mb", "FluidSynth", sampled, theirs)
    if have("songs, all threads", DENSE, "wildmidi", Path("/usr/share/midi/freepats")):
        ours, theirs = zip(*(bench.seconds(
            bench.render(song), ["wildmidi", "-r", 44100, "-o", bench.out, song]) for song in files))
        race_songs(f"{len(files)} songs, all threads", "WildMIDI", ours, theirs)


def engines(bench):
    for name in workloads.ENGINES:
        if have(f"64 {name} voices for 60 s", "csound"):
            score, orchestra = workloads.held_voices(name)
            ours, theirs = bench.seconds(
                bench.render(bench.file("voices.score", score), "-j1"),
                ["csound", "-d", "-m0", "-W", "-s", "-o", bench.out, bench.file("voices.csd", orchestra)])
            race(f"64 {name} voices for 60 s", ours, "Csound", theirs)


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
    groups = {group.__name__: group for group in (songs, engines, threads, scale, analysis)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("neiro")
    parser.add_argument("groups", nargs="*", metavar="|".join(groups))
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.groups or groups:
            groups[name](Bench(arguments.neiro, arguments.runs, folder))


if __name__ == "__main__":
    main()
