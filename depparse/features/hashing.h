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
#define HAS_AVX512 __builtin_cpu_supports("avx512dq")
#define WITH_AVX512 __attribute__((target("avx512dq"), flatten))
#else
#define HAS_AVX2 0
#define WITH_AVX2
#define HAS_AVX512 0
#define WITH_AVX512
#endif

enum { LINE = 64 /* bytes in a cache line */, LANES = 32 /* examples scored side by side */ };
enum { FEW_LANES = 4 };

static const uint32_t NO_SALTS[LANES] = {0};

/* The cache lines of the table in which keys will be looked up. All zeros will do for no table. */
typedef struct {
    const char *first;
    uint64_t count;
} Lines;

/* A template, as `packed_templates` lays them end to end. */
typedef struct {
    uint32_t size, seed, atoms[];
} Template;

static inline uint64_t mix(uint64_t state, uint32_t value) {
    state = (state + value + 1) * 0x9E3779B97F4A7C15ULL;
    return state ^ state >> 29;
}

static inline const char *line_of(Lines lines, uint32_t key) {
    return lines.first + (key * lines.count >> 32) * LINE;
}

static inline uint64_t first_state(const Template *template, uint32_t salt) {
    return (uint64_t)(template->seed + salt) << 32;
}

/* A key is never 0, which marks a free slot in a table. */
static inline uint32_t key_of(uint64_t state) {
    const uint32_t key = (uint32_t)(state >> 32);
    return key + (key == 0);
}

/* One example's keys. Each one's line is requested, and arrives while the next are hashed. */
static inline void make_keys(const uint32_t *next, const uint32_t *end, const uint32_t *values,
                             uint32_t salt, Lines lines, uint32_t *keys) {
    while (next < end) {
        const Template *template = (const Template *)next;
        uint64_t state = first_state(template, salt);
        for (uint32_t part = 0; part < template->size; part++)
            state = mix(state, values[template->atoms[part]]);
        PREFETCH(line_of(lines, *keys++ = key_of(state)));
        next = template->atoms + template->size;
    }
}

#if defined(__GNUC__) /* Left to itself, GCC 12 jams two parts together and uses no vectors. */
#define NO_JAMMING __asm__("")
#else
#define NO_JAMMING
#endif

/* keys[templates][LANES] from values[atoms][LANES] and salts[LANES], in the first `lanes`. */
static inline void hash_lanes(const uint32_t *next, const uint32_t *end, const uint32_t *values,
                              const uint32_t *salts, const int lanes, uint32_t *restrict keys) {
    for (; next < end; keys += LANES) {
        const Template *template = (const Template *)next;
        uint64_t states[LANES];
        for (int lane = 0; lane < lanes; lane++) states[lane] = first_state(template, salts[lane]);
        for (uint32_t part = 0; part < template->size; part++) {
            const uint32_t *own = values + template->atoms[part] * LANES;
            NO_JAMMING;
            for (int lane = 0; lane < lanes; lane++) states[lane] = mix(states[lane], own[lane]);
        }
        for (int lane = 0; lane < lanes; lane++) keys[lane] = key_of(states[lane]);
        next = template->atoms + template->size;
    }
}

/* With a constant number of lanes the loops are whole vectors, so unused lanes are hashed too. */
#define DEFINE_HASHING(name)                                                                      \
    static inline void name(const uint32_t *next, const uint32_t *end, const uint32_t *values,    \
                            const uint32_t *salts, int lanes, uint32_t *keys) {                   \
        if (lanes <= FEW_LANES) hash_lanes(next, end, values, salts, FEW_LANES, keys);            \
        else hash_lanes(next, end, values, salts, LANES, keys);                                   \
    }
DEFINE_HASHING(hash_lanes_plain)
WITH_AVX2 DEFINE_HASHING(hash_lanes_avx2)
WITH_AVX512 DEFINE_HASHING(hash_lanes_avx512)

#define make_lanes_of_keys \
    (HAS_AVX512 ? hash_lanes_avx512 : HAS_AVX2 ? hash_lanes_avx2 : hash_lanes_plain)
