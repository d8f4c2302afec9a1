/* Achievable rates of shaped QAM on the AWGN channel, in bits per complex symbol, at Es/N0 = snr. */
#ifndef SL_SHAPING_RATES_H
#define SL_SHAPING_RATES_H

#include <stdint.h>

double sl_symbol_metric_rate(uint32_t qm, double nu, double snr);

/* The symbol's entropy less each Gray label bit's conditional entropy. Negative at low SNR when shaped. */
double sl_bit_metric_rate(uint32_t qm, double nu, double snr);

#endif
