/* Run-time choice of instruction set.
 *
 * A family of kernels is a struct of function pointers. Its plain C table is NAME_plain. Its *_kernel.c file is
 * compiled once per instruction set, and each time defines SL_KERNEL_TABLE(NAME). */
#ifndef SL_BASE_ISA_H
#define SL_BASE_ISA_H

#include <stdbool.h>

typedef enum { SL_ISA_PLAIN, SL_ISA_BASELINE, SL_ISA_AVX2, SL_ISA_AVX512, SL_ISA_COUNT } SlIsa;

/* The best that this CPU has, capped by SHAPELINK_ISA. */
SlIsa sl_isa_best(void);

/* The set in use: sl_isa_best, unless a test or benchmark has called sl_isa_use. */
SlIsa sl_isa_active(void);

/* Not for use while other threads run. Objects that hold kernel state must be made after the call. */
void sl_isa_use(SlIsa isa);

const char *sl_isa_name(SlIsa isa);
bool sl_isa_from_name(const char *name, SlIsa *isa);

#define SL_PASTE_TOKENS(a, b) a##_##b
#define SL_PASTE(a, b) SL_PASTE_TOKENS(a, b)
#define SL_KERNEL_TABLE(name) SL_PASTE(name, SL_KERNEL_ISA)

#ifdef __x86_64__
#define SL_KERNEL_TABLES(name) &name##_plain, &name##_baseline, &name##_avx2, &name##_avx512
#else
#define SL_KERNEL_TABLES(name) &name##_plain, &name##_baseline
#endif

/* Declares a family's tables, and a function NAME() that returns the active one. */
#define SL_KERNEL_FAMILY(Type, name)                                                                                   \
  extern const Type name##_plain, name##_baseline, name##_avx2, name##_avx512;                                         \
  static inline const Type *name(void) {                                                                               \
    static const Type *const tables[SL_ISA_COUNT] = {SL_KERNEL_TABLES(name)};                                          \
    return tables[sl_isa_active()];                                                                                    \
  }

#endif
