/* The loops that score a configuration. They add in a fixed order and fuse nothing, so that wider
 * vectors give the same bits. */
#pragma once
#include <stddef.h>
#include <string.h>

#include "../../features/hashing.h"

enum { SUM_LANES = 16, SUM_BLOCK = 64 };

/* sums[size] += the rows, each times its factor. A block of sums stays in registers. */
static inline void add_scaled(const float *const *rows, const float *factors, ptrdiff_t count,
                              ptrdiff_t size, float *sums) {
    ptrdiff_t first = 0;
#define ADD_BLOCKS(width)                                                                         \
    for (; first + width <= size; first += width) {                                               \
        float block[width];                                                                       \
        for (int i = 0; i < width; i++) block[i] = sums[first + i];                               \
        for (ptrdiff_t row = 0; row < count; row++) {                                             \
            const float factor = factors[row], *own = rows[row] + first;                          \
            for (int i = 0; i < width; i++) block[i] += factor * own[i];                          \
        }                                                                                         \
        for (int i = 0; i < width; i++) sums[first + i] = block[i];                               \
    }
    ADD_BLOCKS(SUM_BLOCK)
    ADD_BLOCKS(32)
    ADD_BLOCKS(1)
}

/* scores[count] = weights[count][size] times the rectified `hidden`, in whole lanes. */
static inline void rectified_products(const float *hidden, const float *weights, ptrdiff_t count,
                                      ptrdiff_t size, float *scores) {
    for (; count--; weights += size) {
        float sums[SUM_LANES] = {0}, total = 0;
        for (ptrdiff_t first = 0; first < size; first += SUM_LANES)
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC unroll 1 /* or the lanes are not made a vector */
#endif
            for (int i = 0; i < SUM_LANES; i++)
                sums[i] += (hidden[first + i] > 0 ? hidden[first + i] : 0) * weights[first + i];
        for (int i = 0; i < SUM_LANES; i++) total += sums[i];
        *scores++ = total;
    }
}

WITH_AVX2 static inline void add_scaled_avx2(const float *const *rows, const float *factors,
                                            ptrdiff_t count, ptrdiff_t size, float *sums) {
    add_scaled(rows, factors, count, size, sums);
}

WITH_AVX2 static inline void rectified_products_avx2(const float *hidden, const float *weights,
                                                    ptrdiff_t count, ptrdiff_t size, float *scores) {
    rectified_products(hidden, weights, count, size, scores);
}

#define add_scaled_rows (HAS_AVX2 ? add_scaled_avx2 : add_scaled)
#define score_rectified (HAS_AVX2 ? rectified_products_avx2 : rectified_products)
