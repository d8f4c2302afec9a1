#include "input/node.h"

#include "input/text.h"

SlNode *sl_node_new(SlPool *pool, SlNodeKind kind, SlPlace place) {
  SlNode *node = sl_pool_alloc(pool, sizeof *node);
  const bool has_children = kind == SL_NODE_LIST || kind == SL_NODE_MAPPING;
  *node = (SlNode){kind, place, "", has_children ? sl_pool_list(pool) : NULL};
  return node;
}

SlNode *sl_node_new_scalar(SlPool *pool, const char *text, SlPlace place) {
  SlNode *node = sl_node_new(pool, SL_NODE_SCALAR, place);
  node->text = sl_pool_text(pool, text);
  return node;
}

void sl_node_add(SlNode *parent, const SlNode *child) {
  g_ptr_array_add(parent->children, (void *)(uintptr_t)child);
}

size_t sl_node_item_count(const SlNode *node) {
  return node->kind == SL_NODE_LIST ? node->children->len : node->kind != SL_NODE_EMPTY;
}

const SlNode *sl_node_item(const SlNode *node, size_t index) {
  return node->kind == SL_NODE_LIST ? g_ptr_array_index(node->children, index) : node;
}

size_t sl_node_pair_count(const SlNode *node) {
  return node->kind == SL_NODE_MAPPING ? node->children->len / 2 : 0;
}

const SlNode *sl_node_key(const SlNode *mapping, size_t index) {
  return g_ptr_array_index(mapping->children, 2 * index);
}

const SlNode *sl_node_value(const SlNode *mapping, size_t index) {
  return g_ptr_array_index(mapping->children, 2 * index + 1);
}

const SlNode *sl_node_find(const SlNode *mapping, const char *key) {
  for (size_t i = 0; i < sl_node_pair_count(mapping); i++)
    if (g_ascii_strcasecmp(sl_node_key(mapping, i)->text, key) == 0)
      return sl_node_value(mapping, i);
  return NULL;
}

static bool is_among(const char *text, const char *const *names) {
  while (*names && g_ascii_strcasecmp(text, *names) != 0)
    names++;
  return *names;
}

static void refuse_field(const SlNode *field, const char *const *names, const char *key, SlFaults *faults) {
  const char *nearest = sl_text_nearest(field->text, names);
  g_autofree char *cause =
      nearest ? g_strdup_printf("is an unknown key (did you mean %s?)", nearest) : g_strdup("is an unknown key");
  g_autofree char *allowed = sl_text_alternatives(names);
  sl_node_refuse(field, cause, allowed, key, faults);
}

bool sl_node_check_fields(const SlNode *node, const char *const *names, size_t required, const char *key,
                          SlFaults *faults) {
  if (node->kind != SL_NODE_MAPPING) {
    g_autofree char *list = sl_text_alternatives(names);
    g_autofree char *allowed = g_strconcat("a mapping of ", list, NULL);
    return sl_node_refuse(node, "is not a mapping", allowed, key, faults);
  }
  const size_t before = sl_faults_count(faults);
  for (size_t i = 0; i < sl_node_pair_count(node) && !sl_faults_full(faults); i++)
    if (!is_among(sl_node_key(node, i)->text, names))
      refuse_field(sl_node_key(node, i), names, key, faults);
  for (size_t i = 0; i < required; i++)
    if (!sl_node_find(node, names[i]))
      sl_fault(faults, node->place, key, "%s is missing", names[i]);
  return sl_faults_count(faults) == before;
}

bool sl_node_refuse(const SlNode *node, const char *cause, const char *allowed, const char *key, SlFaults *faults) {
  if (node->kind == SL_NODE_EMPTY)
    return sl_fault(faults, node->place, key, "has no value; allowed: %s", allowed);
  g_autofree char *what = node->kind == SL_NODE_SCALAR ? sl_text_excerpt(node->text)
                                                       : g_strdup(node->kind == SL_NODE_LIST ? "a list" : "a mapping");
  return sl_fault(faults, node->place, key, "%s %s; allowed: %s", what, cause, allowed);
}
