"""The compiled loop of window templates."""

from libc.stdint cimport uint32_t, uint64_t

import numpy as np

from depparse.features.hashing cimport finish, mix


def window_keys(
    const uint32_t[:, ::1] values not None,
    const int[::1] segments not None,
    const Py_ssize_t[::1] rows not None,
    const int[:, ::1] atoms not None,
    const int[::1] ends not None,
    const uint32_t[::1] seeds not None,
):
    """A key for each row and template. An atom is (offset, column); template t ends at `ends[t]`.

    An offset that leaves the row's segment reads as 0.
    """
    result = np.empty((rows.shape[0], ends.shape[0]), np.uint32)
    cdef uint32_t[:, ::1] keys = result
    cdef Py_ssize_t index, row, there, size = values.shape[0]
    cdef int template, atom
    cdef uint64_t key
    with nogil:
        for index in range(rows.shape[0]):
            row, atom = rows[index], 0
            for template in range(ends.shape[0]):
                key = <uint64_t>seeds[template] << 32
                while atom < ends[template]:
                    there = row + atoms[atom, 0]
                    if 0 <= there < size and segments[there] == segments[row]:
                        key = mix(key, values[there, atoms[atom, 1]])
                    else:
                        key = mix(key, 0)
                    atom += 1
                keys[index, template] = finish(key)
    return result
