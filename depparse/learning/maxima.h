/* The greatest of many scores, in vectors. */
#pragma once
#include <math.h>
#include <stddef.h>

enum { MAXIMA = 32 };

/* Gives the greatest score. maxima[i] is the greatest at i, i + MAXIMA, i + 2 * MAXIMA and so on. */
static inline float lane_maxima(const float *scores, ptrdiff_t count, float *maxima) {
    float own[MAXIMA], top = -INFINITY;
    for (ptrdiff_t lane = 0; lane < MAXIMA; lane++) own[lane] = -INFINITY;
    for (; count > 0; count -= MAXIMA, scores += MAXIMA) {
        const ptrdiff_t lanes = count < MAXIMA ? count : MAXIMA;
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC unroll 1 /* or the lanes are not made a vector */
#endif
        for (ptrdiff_t lane = 0; lane < lanes; lane++)
            own[lane] = scores[lane] > own[lane] ? scores[lane] : own[lane];
    }
    for (ptrdiff_t lane = 0; lane < MAXIMA; lane++) {
        maxima[lane] = own[lane];
        top = own[lane] > top ? own[lane] : top;
    }
    return top;
}

/* The place of the first of the greatest scores. The search is short, since common classes come
 * first. If no score is a number, it gives the last place. */
static inline ptrdiff_t first_maximum(const float *scores, ptrdiff_t count) {
    enum { WIDTH = 8 };
    float own[WIDTH], top = -INFINITY;
    ptrdiff_t place = 0;
    for (int lane = 0; lane < WIDTH; lane++) own[lane] = -INFINITY;
    for (; place + WIDTH <= count; place += WIDTH)
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC unroll 1
#endif
        for (int lane = 0; lane < WIDTH; lane++)
            own[lane] = scores[place + lane] > own[lane] ? scores[place + lane] : own[lane];
    for (; place < count; place++) top = scores[place] > top ? scores[place] : top;
    for (int lane = 0; lane < WIDTH; lane++) top = own[lane] > top ? own[lane] : top;
    for (place = 0; place + 1 < count && scores[place] != top;) place++;
    return place;
}
