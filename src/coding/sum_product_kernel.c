#include "coding/sum_product.h"

#include "base/simd.h"

typedef struct {
  Vf even, odd;
} Odds;

SL_INLINE Odds join(Odds a, Odds b) {
  return (Odds){a.even * b.even + a.odd * b.odd, a.even * b.odd + a.odd * b.even};
}

/* exp(-nats), for nats from 0 to SL_SURE_NATS: a power of two times a Taylor series. Relative error below 4e-6. */
SL_INLINE Vf exp_minus(Vf nats) {
  const Vi exponent = vi_round(nats * -1.44269504F);
  const Vf x = vf_from_int(exponent) * -0.69314718F - nats;
  const Vf series =
      1.0F + x * (1.0F + x * (0.5F + x * (1.0F / 6 + x * (1.0F / 24 + x * (1.0F / 120 + x * (1.0F / 720))))));
  return series * (Vf)((exponent + 127) << 23);
}

SL_INLINE void update_checks(float *beliefs, float *messages, size_t degree, size_t stride) {
  const Odds nothing = {vf_splat(1), vf_splat(0)};
  Vf doubts[SL_LDPC_MAX_DEGREE];
  Odds before[SL_LDPC_MAX_DEGREE];
  Odds running = nothing;
  Vi signs = {0};
  for (size_t edge = 0; edge < degree; edge++) {
    const Vf belief = vf_load(beliefs + edge * stride) - vf_load(messages + edge * stride);
    vf_store(beliefs + edge * stride, belief);
    doubts[edge] = exp_minus(vf_min(vf_abs(belief), vf_splat(SL_SURE_NATS)));
    before[edge] = running;
    running = join(running, (Odds){nothing.even, doubts[edge]});
    signs ^= (Vi)belief;
  }
  running = nothing;
  for (size_t edge = degree; edge-- > 0;) {
    const Vf belief = vf_load(beliefs + edge * stride);
    const Odds others = join(before[edge], running);
    const Vf nats = vf_log2(others.even / others.odd) * 0.69314718F;
    const Vf message = (Vf)(((Vi)nats & (nats >= SL_NEGLIGIBLE_NATS)) | ((signs ^ (Vi)belief) & INT32_MIN));
    vf_store(messages + edge * stride, message);
    vf_store(beliefs + edge * stride, belief + message);
    running = join(running, (Odds){nothing.even, doubts[edge]});
  }
}

static void update(float *beliefs, float *messages, size_t degree, size_t stride) {
  for (size_t i = 0; i < stride; i += SL_LANES)
    update_checks(beliefs + i, messages + i, degree, stride);
}

const SlSumProductKernels SL_KERNEL_TABLE(sl_sum_product_kernels) = {.update = update};
