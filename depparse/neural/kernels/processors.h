/* Which vector instructions may be used. Kernels are compiled for each level, and chosen late. */
#ifndef DEPPARSE_PROCESSORS_H
#define DEPPARSE_PROCESSORS_H
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { PLAIN, AVX2, AVX512, VNNI };
enum { PANEL = 32 }; /* a layer's outputs come in whole panels of this many */

#if defined(__GNUC__) && defined(__x86_64__)
#define HAS_LEVELS 1
#include <immintrin.h>
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#define FOR_AVX512 __attribute__((target("avx512f,avx512bw")))
#define FOR_VNNI __attribute__((target("avx512f,avx512bw,avx512vnni")))
#define AT(level, name) (level >= AVX512 ? name##_avx512 : level == AVX2 ? name##_avx2 : name##_plain)

static int best_level(void) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw"))
        return __builtin_cpu_supports("avx512vnni") ? VNNI : AVX512;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? AVX2 : PLAIN;
}
#else
#define AT(level, name) name##_plain
static int best_level(void) { return PLAIN; }
#endif
#endif
