/* YAML into nodes, with aliases and merge keys resolved. */
#ifndef SL_INPUT_YAML_H
#define SL_INPUT_YAML_H

#include "input/node.h"

enum {
  SL_MAX_NESTING = 32,
  SL_MAX_NODES = 300000, /* counting what each alias stands for */
  SL_MAX_SCALAR_BYTES = 4096,
};

/* `start` is the place of the first line; if its line is 0, so is every node's. NULL if there is no tree to go on
 * with. Lesser faults, such as a repeated key, are reported and the tree is still returned. */
const SlNode *sl_yaml_parse(const char *text, SlPlace start, SlPool *pool, SlFaults *faults);

#endif
