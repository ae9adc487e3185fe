"""Files in a folder, by which a test and the processes under test tell each other things."""

import os
import time
from pathlib import Path


class Switches:
    def __init__(self, folder):
        self.folder = Path(folder)

    def turn_on(self, name):
        (self.folder / name).touch()

    def is_on(self, name):
        return (self.folder / name).exists()

    def reset(self):
        """Turn everything off, and let whoever is held go on."""
        for path in self.folder.iterdir():
            path.unlink(missing_ok=True)

    def hold_at(self, step):
        """The next process to reach the step waits there until it is released. Those after it pass."""
        self.turn_on(f"hold {step}")

    def held_at(self, step):
        """The id of the process that is waiting at the step, if one is."""
        return next((int(path.suffix[1:]) for path in self.folder.glob(f"held {step}.*")), None)

    def release(self, step):
        (self.folder / f"held {step}.{self.held_at(step)}").unlink()

    def reach(self, step):
        held = self.folder / f"held {step}.{os.getpid()}"
        try:
            (self.folder / f"hold {step}").rename(held)
        except FileNotFoundError:
            return
        while held.exists():
            time.sleep(0.05)
