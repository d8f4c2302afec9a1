/* How one user's transport blocks are sent and received. */
#ifndef SL_LINK_SETTINGS_H
#define SL_LINK_SETTINGS_H

#include "coding/decoder.h"
#include "detection/detector.h"
#include "precoding/precoder.h"
#include "shaping/matcher.h"

typedef enum { SL_MAPPING_LC, SL_MAPPING_NR } SlMapping;
typedef enum { SL_ASSUME_UNIFORM, SL_ASSUME_ACTUAL } SlAssumedPower;
typedef enum { SL_ESTIMATION_IDEAL, SL_ESTIMATION_LS, SL_ESTIMATION_LMMSE } SlEstimation;
typedef enum { SL_COVARIANCE_IDEAL, SL_COVARIANCE_ESTIMATED } SlCovarianceSource;
typedef enum { SL_FIDELITY_BIT_TRUE, SL_FIDELITY_ABSTRACT } SlFidelity;

enum { SL_LAYERS_ADAPTIVE = 0, SL_PRECODER_WIDEBAND = 0 };

typedef struct {
  uint32_t layers; /* or SL_LAYERS_ADAPTIVE */
  const SlPrecoder *precoder;
  uint32_t precoder_subcarriers; /* or SL_PRECODER_WIDEBAND */
  SlPowerLoading power_loading;
  SlMetric detector;
  SlAssumedPower assumed_power;
  const SlReceiver *receiver;
  uint32_t sphere_max_nodes;
  SlMapping mapping;
  bool mcs_per_layer;
  SlMatcherSettings matcher;
  SlDecoderSettings decoder;
  SlEstimation estimation;
  SlCovarianceSource interference_covariance;
  SlFidelity fidelity;
} SlLinkSettings;

/* The symbol power that UCD and the mmse detector take for granted. */
static inline double sl_assumed_energy(const SlLinkSettings *link, const SlConstellation *constellation) {
  return link->assumed_power == SL_ASSUME_ACTUAL ? constellation->energy : sl_qam_uniform_energy(constellation->qm);
}

#endif
