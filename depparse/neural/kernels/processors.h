/* Which vector instructions may be used. Kernels are compiled for each level, and chosen late. */
#ifndef DEPPARSE_PROCESSORS_H
#define DEPPARSE_PROCESSORS_H
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "../../features/hashing.h"

enum { PANEL = 32 }; /* a layer's outputs come in whole panels of this many */

/* A float's bits, of which compilers find the least and the greatest far better than of floats. As
 * signed numbers the highest float is greatest, and as unsigned the lowest, if any is below zero. */
typedef union {
    float number;
    int32_t with_sign;
    uint32_t without;
} Bits;

#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define INDEPENDENT _Pragma("GCC ivdep") /* no turn of the loop reads what another writes */
#else
#define INDEPENDENT
#endif

#if defined(__GNUC__) && defined(__x86_64__)
#define IS_X86 1
#include <immintrin.h>
enum { PLAIN, AVX2, AVX512, VNNI };
static const char *const LEVEL_NAMES[] = {"plain", "AVX2", "AVX-512", "AVX-512 VNNI"};
#define FOR_AVX2 __attribute__((target("avx2,fma")))
#define FOR_AVX512 __attribute__((target("avx512f,avx512bw")))
#define FOR_VNNI __attribute__((target("avx512f,avx512bw,avx512vnni")))
#define AT(level, name) (level >= AVX512 ? name##_avx512 : level == AVX2 ? name##_avx2 : name##_plain)

static int best_level(void) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw"))
        return __builtin_cpu_supports("avx512vnni") ? VNNI : AVX512;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? AVX2 : PLAIN;
}
#elif defined(__GNUC__) && defined(__aarch64__)
#define IS_ARM 1
#include <arm_neon.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif
enum { PLAIN, NEON, DOT };
static const char *const LEVEL_NAMES[] = {"plain", "NEON", "NEON dot product"};
#ifdef __clang__
#define FOR_DOT __attribute__((target("dotprod")))
#else
#define FOR_DOT __attribute__((target("arch=armv8.2-a+dotprod")))
#endif
#define AT(level, name) name##_plain /* which the compiler makes NEON, as every ARM has that */

static int best_level(void) {
#if defined(__APPLE__)
    return DOT;
#elif defined(__linux__) && defined(HWCAP_ASIMDDP)
    return getauxval(AT_HWCAP) & HWCAP_ASIMDDP ? DOT : NEON;
#else
    return NEON;
#endif
}
#else
enum { PLAIN };
static const char *const LEVEL_NAMES[] = {"plain"};
#define AT(level, name) name##_plain
static int best_level(void) { return PLAIN; }
#endif
#endif
