/* The loops that score a configuration. They add in a fixed order and fuse nothing, so that wider
 * vectors give the same bits. */
#pragma once
#include <stddef.h>
#include <string.h>

#include "../../features/hashing.h"

enum { SUM_LANES = 16 };

/* sums[size] += the rows, each times its factor. A block of sums stays in registers. */
static inline void add_scaled(const float *const *rows, const float *factors, ptrdiff_t count,
                              ptrdiff_t size, float *sums) {
    ptrdiff_t first = 0;
#define ADD_BLOCKS(type, parts)                                                                   \
    for (const ptrdiff_t width = parts * sizeof(type) / sizeof(float); first + width <= size;     \
         first += width) {                                                                        \
        type block[parts], *const target = (type *)(sums + first);                                \
        for (int i = 0; i < parts; i++) block[i] = target[i];                                     \
        for (ptrdiff_t row = 0; row < count; row++) {                                             \
            const type *own = (const type *)(rows[row] + first);                                  \
            for (int i = 0; i < parts; i++) block[i] += factors[row] * own[i];                    \
        }                                                                                         \
        for (int i = 0; i < parts; i++) target[i] = block[i];                                     \
    }
#if defined(__GNUC__) /* Left to itself, GCC 12 jams two rows together and uses no vectors. */
    typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));
    ADD_BLOCKS(Eight, 8)
    ADD_BLOCKS(Eight, 4)
#else
    ADD_BLOCKS(float, 32)
#endif
    ADD_BLOCKS(float, 1)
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
