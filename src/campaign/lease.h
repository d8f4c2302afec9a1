/* Keeps a second writer out of a folder where flock reaches only one node, as under Lustre's localflock or NFS's
 * local_lock. The holder keeps changing a small file. One that has stopped changing belongs to a run that was killed,
 * so no clocks need agree. */
#ifndef SL_CAMPAIGN_LEASE_H
#define SL_CAMPAIGN_LEASE_H

#include <glib.h>

#define SL_LEASE_FILE ".shapelink-lease"

typedef struct SlLease SlLease;

/* Takes a few seconds if a run on another node was killed. */
SlLease *sl_lease_take(const char *folder, GError **error);
void sl_lease_release(SlLease *lease);

#endif
