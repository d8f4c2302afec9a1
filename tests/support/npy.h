/* Recordings to test with. */
#ifndef SL_TESTS_SUPPORT_NPY_H
#define SL_TESTS_SUPPORT_NPY_H

#include <complex.h>

#include "channel/recording.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlRecording, sl_recording_free)

typedef struct {
  uint32_t slots, subcarriers, rx, tx;
} TestNpyShape;

/* Writes complex128 to h.npy in the folder, over the bytes of any that is there. */
void test_npy_write(const char *folder, TestNpyShape shape, const double complex *entries);

/* The same entries, through a file that is gone afterwards. */
SlRecording *test_npy_recording(TestNpyShape shape, const double complex *entries);

#endif
