"""When a file was last changed in any way. Copying and syncing do not set this time back."""

import os
import sys

if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _READ_ATTRIBUTES, _SHARE_ALL, _OPEN_EXISTING = 0x80, 7, 3
    _NO_HANDLE = wintypes.HANDLE(-1).value
    _FILE_BASIC_INFO = 0
    # Windows counts steps of 100 nanoseconds from the year 1601.
    _YEAR_1970 = 116_444_736_000_000_000

    class _BasicInfo(ctypes.Structure):
        _fields_ = (
            ("created", ctypes.c_int64),
            ("read", ctypes.c_int64),
            ("written", ctypes.c_int64),
            ("changed", ctypes.c_int64),
            ("attributes", wintypes.DWORD),
        )

    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateFileW.restype = wintypes.HANDLE

    def change_time(path: str, status: os.stat_result) -> int | None:
        """Return the time in nanoseconds, or None on a disk that does not keep it, such as FAT.

        Here `st_ctime` is when the file was created, so Windows itself must be asked.
        """
        opened = _kernel.CreateFileW(
            path, _READ_ATTRIBUTES, _SHARE_ALL, None, _OPEN_EXISTING, 0, None
        )
        if opened == _NO_HANDLE:
            return None
        handle, info = wintypes.HANDLE(opened), _BasicInfo()
        try:
            is_known = _kernel.GetFileInformationByHandleEx(
                handle, _FILE_BASIC_INFO, ctypes.byref(info), ctypes.sizeof(info)
            )
        finally:
            _kernel.CloseHandle(handle)
        changed: int = info.changed
        return (changed - _YEAR_1970) * 100 if is_known and changed > _YEAR_1970 else None

else:

    def change_time(path: str, status: os.stat_result) -> int | None:
        """Return the time in nanoseconds."""
        return status.st_ctime_ns
