"""Time a song of many notes beside one note that lasts as long, in mono and in stereo.

usage: songs.py BINARY

If the ratio stays about the same with ten times the notes, `consecutively` is linear in them.
"""

import resource
import subprocess
import sys

SECONDS_OF_NOTE = 0.01
COUNTS = [100, 1000, 10000]
ROUNDS = 3

# In stereo, each ear gets a wave of its own.
NOTES = {
    "sound": "sine_sound(200 + k % 50, duration)",
    "stereo_sound": "pan(0.5)(sine_sound(200 + k % 50, duration))",
}


def processor_seconds(binary: str, module: str, count: int, duration: float) -> float:
    text = f"""import {{ consecutively, pan, play, sine_sound }} from "{module}";
        const duration = {duration};
        is_pair(play(consecutively(build_list(k => {NOTES[module]}, {count}))));"""
    times = []
    for _ in range(ROUNDS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([binary, "run", "-"], input=text, text=True, capture_output=True, check=True)
        times.append(resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before)
    return min(times)


def main(binary: str) -> None:
    for module in NOTES:
        for count in COUNTS:
            song = processor_seconds(binary, module, count, SECONDS_OF_NOTE)
            note = processor_seconds(binary, module, 1, count * SECONDS_OF_NOTE)
            print(f"{module}, {count} notes: {song / note:.1f} times as long as one ({song:.2f} s)")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
