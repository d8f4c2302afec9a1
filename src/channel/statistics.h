/* What SlChannel and SlTones hold. For this folder only.
 *
 * A tapped delay line is H(f, t) = sum over m of shape_m(f) C_m(t). The Rayleigh taps add up to a Gaussian process over
 * frequency, and any shapes that give its covariance give that same process. Taps too close for the band to resolve
 * therefore share modes: the 23 taps of TDL-A at 30 ns take about half as many over 20 MHz. */
#ifndef SL_CHANNEL_STATISTICS_H
#define SL_CHANNEL_STATISTICS_H

#include "channel/channel.h"

typedef struct {
  float *root; /* antennas by antennas, the square root of their correlation; NULL if they have none */
  double correlation;
} SlArray;

struct SlChannel {
  SlChannelKind kind;
  const SlRecording *recording;
  bool normalise;
  SlChannelShape shape;
  double doppler_hz;
  SlArray rx, tx;
  uint32_t scattered, rays; /* the Rayleigh modes, and after them one for each line-of-sight tap */
  SlMatrices shapes;        /* 1 by modes, for each subcarrier */
};

struct SlTones {
  uint32_t count;
  uint32_t *subcarriers;
  SlMatrices shapes;
};

static inline double complex sl_phasor(double turns) {
  return cexp(2 * G_PI * turns * (double complex)I);
}

#endif
