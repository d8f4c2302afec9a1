/* What a YAML file or a sheet holds, as a tree that remembers where each part was written. */
#ifndef SL_INPUT_NODE_H
#define SL_INPUT_NODE_H

#include "input/faults.h"
#include "input/pool.h"

typedef enum { SL_NODE_EMPTY, SL_NODE_SCALAR, SL_NODE_LIST, SL_NODE_MAPPING } SlNodeKind;

typedef struct {
  SlNodeKind kind;
  SlPlace place;
  const char *text;    /* valid UTF-8; "" but for a scalar */
  GPtrArray *children; /* a list's items, or a mapping's keys and values in turn */
} SlNode;

SlNode *sl_node_new(SlPool *pool, SlNodeKind kind, SlPlace place);
SlNode *sl_node_new_scalar(SlPool *pool, const char *text, SlPlace place);
void sl_node_add(SlNode *parent, const SlNode *child);

/* A single value counts as a list of one, and an empty one as a list of none. */
size_t sl_node_item_count(const SlNode *node);
const SlNode *sl_node_item(const SlNode *node, size_t index);

/* 0 for anything but a mapping. */
size_t sl_node_pair_count(const SlNode *node);
const SlNode *sl_node_key(const SlNode *mapping, size_t index);
const SlNode *sl_node_value(const SlNode *mapping, size_t index);

/* In any letter case. NULL if there is no such key. */
const SlNode *sl_node_find(const SlNode *mapping, const char *key);

/* Reports anything but a mapping whose keys are among `names` and include the first `required` of them. */
bool sl_node_check_fields(const SlNode *node, const char *const *names, size_t required, const char *key,
                          SlFaults *faults);

/* Reports that the node `cause`, as in "is not a number", and what is allowed. Returns false. */
bool sl_node_refuse(const SlNode *node, const char *cause, const char *allowed, const char *key, SlFaults *faults);

#endif
