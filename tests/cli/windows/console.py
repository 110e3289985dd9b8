"""Runs a command in this process's console, answers each question with some keys, and prints how it ended.

The first argument has the answers, with commas between them. `~` stands for Delete.
"""

import ctypes
import json
import msvcrt
import os
import signal
import subprocess
import sys
import time
from ctypes import wintypes

kernel = ctypes.windll.kernel32
KEY_EVENT = 1
DELETE, DELETE_SCAN_CODE, ENHANCED_KEY = 0x2E, 0x53, 0x100


class KeyRecord(ctypes.Structure):
    _fields_ = (
        ("type", wintypes.WORD),
        ("is_down", wintypes.BOOL),
        ("repeats", wintypes.WORD),
        ("key", wintypes.WORD),
        ("scan_code", wintypes.WORD),
        ("character", wintypes.WCHAR),
        ("modifiers", wintypes.DWORD),
    )


def handle(descriptor):
    return wintypes.HANDLE(msvcrt.get_osfhandle(descriptor))


def press(key):
    record = KeyRecord(KEY_EVENT, True, 1, ord(key.upper()), 0, key, 0)
    if key == "~":
        record = KeyRecord(KEY_EVENT, True, 1, DELETE, DELETE_SCAN_CODE, "\0", ENHANCED_KEY)
    assert kernel.WriteConsoleInputW(handle(keyboard), ctypes.byref(record), 1, ctypes.byref(wintypes.DWORD()))


def shown():
    text = ctypes.create_unicode_buffer(8000)
    assert kernel.ReadConsoleOutputCharacterW(handle(screen), text, len(text) - 1, 0, ctypes.byref(wintypes.DWORD()))
    return " ".join(text.value.split())


answers, *command = sys.argv[1:]
keyboard, screen = (os.open(name, os.O_RDWR) for name in ("CONIN$", "CONOUT$"))
signal.signal(signal.SIGINT, lambda *_: None)
process = subprocess.Popen(command, stdin=keyboard, stdout=screen, stderr=screen)
try:
    deadline = time.monotonic() + 150
    for number, keys in enumerate(answers.split(","), 1):
        while shown().count("quit") < number:
            assert time.monotonic() < deadline and process.poll() is None, shown()
            time.sleep(0.2)
        for key in keys:
            press(key)
    status = process.wait(timeout=20)
finally:
    process.kill()
mode = wintypes.DWORD()
assert kernel.GetConsoleMode(handle(screen), ctypes.byref(mode))
print(json.dumps({"status": status, "screen": shown(), "mode": mode.value}))
