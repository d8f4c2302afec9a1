/* The abstract receiver: no bits are sent, and each codeblock's fate is drawn from the information that reached it.
 * docs/abstract-link.md has the model. */
#ifndef SL_ABSTRACT_ABSTRACT_LINK_H
#define SL_ABSTRACT_ABSTRACT_LINK_H

#include "link/modem.h"

/* Curves and working memory for one thread. */
typedef struct SlAbstractLink SlAbstractLink;

SlAbstractLink *sl_abstract_link_new(void);
void sl_abstract_link_free(SlAbstractLink *link);

/* Before each drop. */
void sl_abstract_link_restart(SlAbstractLink *link);

/* False for those whose errors depend on hard decisions or on a search. */
bool sl_abstract_link_models(const SlReceiver *receiver);

typedef struct {
  const SlLinkSettings *link;
  const SlFormat *format;
  const SlVersion *version;
  /* As in SlArrival, but on tones that each stand for an equal run of the subcarriers. The number of tones and
   * segments must be the same for all of a block's transmissions. */
  const SlSlotMatrices *g;
  SlRandom random;
} SlAbstractArrival;

/* The reception is not rated. */
SlReception sl_abstract_receive(SlAbstractLink *link, const SlAbstractArrival *arrival, SlSoftBuffer *buffer);

#endif
