"""As much of the MIDI file format as the workloads need."""
import io
import struct

END_OF_TRACK = b"\0\xff\x2f\0"


def quantity(number):
    """Seven bits to a byte, with the top bit set in all but the last."""
    result = [number & 127]
    while number := number >> 7:
        result.insert(0, number & 127 | 128)
    return bytes(result)


def read_quantity(stream):
    number, byte = 0, 128
    while byte & 128:
        byte, = stream.read(1)
        number = number << 7 | byte & 127
    return number


def read_track(track):
    """Yields each event's delta time and message, with running status written out."""
    stream, running = io.BytesIO(track), None
    while stream.tell() < len(track):
        delta = read_quantity(stream)
        status = stream.read(1) if track[stream.tell()] & 128 else running
        if status[0] < 0xF0:
            running = status
            yield delta, status + stream.read(1 if 0xC0 <= status[0] < 0xE0 else 2)
        else:
            kind = stream.read(1 if status[0] == 0xFF else 0)
            size = read_quantity(stream)
            yield delta, status + kind + quantity(size) + stream.read(size)


def midi_file(ticks_a_beat, tracks):
    header = struct.pack(">4sIHHH", b"MThd", 6, len(tracks) > 1, len(tracks), ticks_a_beat)
    return header + b"".join(struct.pack(">4sI", b"MTrk", len(track)) + track for track in tracks)
