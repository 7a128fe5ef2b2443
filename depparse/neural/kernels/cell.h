/* One step of an LSTM. The build fuses no operations, so each level gives the same bits. */
#include "processors.h"

typedef struct {
    float above, below;
} Fraction;

static inline float clamped(float x, float limit) {
    const Bits high = {.number = limit}, low = {.number = -limit};
    Bits own = {.number = x};
    own.with_sign = own.with_sign < high.with_sign ? own.with_sign : high.with_sign;
    own.without = own.without < low.without ? own.without : low.without;
    return own.number;
}

/* tanh by Lambert's continued fraction, which is within 1e-4 up to where it reaches 1. It is left
 * undivided, so that several share one division. */
static inline Fraction squashed(float x) {
    x = clamped(x, 4.97f);
    const float s = x * x;
    return (Fraction){x * (135135.f + s * (17325.f + s * (378.f + s))),
                      135135.f + s * (62370.f + s * (3150.f + s * 28.f))};
}

/* Twice the logistic function. */
static inline Fraction opened(float x) {
    const Fraction half = squashed(0.5f * x);
    return (Fraction){half.above + half.below, half.below};
}

/* The gates are input, forget, candidate and output, `size` of each. */
#define DEFINE_CELL(name)                                                                         \
    static void name(const float *gates, float *memory, float *hidden, ptrdiff_t size) {          \
        INDEPENDENT for (ptrdiff_t i = 0; i < size; i++) {                                        \
            const Fraction in = opened(gates[i]), kept = opened(gates[size + i]);                 \
            const Fraction fresh = squashed(gates[2 * size + i]);                                 \
            const float below = in.below * fresh.below;                                           \
            memory[i] = (kept.above * below * memory[i] + in.above * fresh.above * kept.below)    \
                        / (2 * below * kept.below);                                               \
        }                                                                                         \
        INDEPENDENT for (ptrdiff_t i = 0; i < size; i++) {                                        \
            const Fraction out = opened(gates[3 * size + i]), own = squashed(memory[i]);          \
            hidden[i] = out.above * own.above / (2 * out.below * own.below);                      \
        }                                                                                         \
    }

DEFINE_CELL(cell_plain)
#ifdef IS_X86
FOR_AVX2 DEFINE_CELL(cell_avx2)
FOR_AVX512 DEFINE_CELL(cell_avx512)
#endif

static void step_cell(int level, const float *gates, float *memory, float *hidden, ptrdiff_t size) {
    AT(level, cell)(gates, memory, hidden, size);
}
