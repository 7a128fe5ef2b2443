/* Saved models hold keys made by these functions: changing a key needs a new format version. */
#pragma once
#include <stdint.h>

#if defined(__GNUC__)
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)0)
#endif

#if defined(__GNUC__) && defined(__x86_64__)
#define HAS_AVX2 __builtin_cpu_supports("avx2")
#define WITH_AVX2 __attribute__((target("avx2"), flatten))
#else
#define HAS_AVX2 0
#define WITH_AVX2
#endif

enum { LINE = 64 /* bytes in a cache line */, LANES = 4 /* templates in a group */ };

/* The cache lines of the table in which keys will be looked up. All zeros will do for no table. */
typedef struct {
    const char *first;
    uint64_t count;
} Lines;

/* Templates with the same number of atoms, as `template_groups` lays them out. */
typedef struct {
    uint32_t size, places[LANES], seeds[LANES], atoms[][LANES];
} Group;

static inline uint64_t mix(uint64_t state, uint32_t value) {
    state = (state + value + 1) * 0x9E3779B97F4A7C15ULL;
    return state ^ state >> 29;
}

static inline const char *line_of(Lines lines, uint32_t key) {
    return lines.first + (key * lines.count >> 32) * LINE;
}

#define EACH_LANE for (int lane = 0; lane < LANES; lane++)

/* Each key's line is requested at once, and arrives while the next keys are hashed.
 * A key is never 0, which marks a free slot in a table. */
static inline void hash_groups(const uint32_t *next, const uint32_t *end, const uint32_t *values,
                               uint32_t salt, Lines lines, uint32_t *keys) {
    while (next < end) {
        const Group *group = (const Group *)next;
        const uint32_t size = group->size;
        uint64_t states[LANES];
        EACH_LANE states[lane] = (uint64_t)(group->seeds[lane] + salt) << 32;
        for (uint32_t part = 0; part < size; part++)
            EACH_LANE states[lane] = mix(states[lane], values[group->atoms[part][lane]]);
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC unroll 1 /* or the lanes are not made a vector */
#endif
        EACH_LANE states[lane] = (states[lane] >> 32) + (states[lane] >> 32 == 0);
        EACH_LANE PREFETCH(line_of(lines, keys[group->places[lane]] = (uint32_t)states[lane]));
        next = group->atoms[size];
    }
}

WITH_AVX2 static inline void hash_groups_avx2(const uint32_t *next, const uint32_t *end,
                                             const uint32_t *values, uint32_t salt, Lines lines,
                                             uint32_t *keys) {
    hash_groups(next, end, values, salt, lines, keys);
}

#define make_keys (HAS_AVX2 ? hash_groups_avx2 : hash_groups)
