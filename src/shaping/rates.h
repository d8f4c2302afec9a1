/* Achievable rates of shaped QAM on the AWGN channel, in bits per complex symbol, at Es/N0 = snr. */
#ifndef SL_SHAPING_RATES_H
#define SL_SHAPING_RATES_H

#include <stdint.h>

double sl_symbol_metric_rate(uint32_t qm, double nu, double snr);

/* The symbol's entropy less each Gray label bit's conditional entropy. Negative at low SNR when shaped. */
double sl_bit_metric_rate(uint32_t qm, double nu, double snr);

/* What a demapper with the prior `nu` leaves in doubt of symbols sent with `sent_nu`: the mean of -log2 of the
 * probability that it gives the bit sent. One figure for each bit of a real dimension: the sign, then the amplitude's
 * from the coarsest. The SNR is that of the prior's energy. */
void sl_bit_doubts(uint32_t qm, double nu, double sent_nu, double snr, double *bits);

#endif
