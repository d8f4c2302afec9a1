#include "input/yaml.h"

#include <string.h>
#include <yaml.h>

#include "input/text.h"

/* What an alias adds to the tree. Aliases share their node, so refusing a huge expansion costs nothing. */
typedef struct {
  const SlNode *node;
  size_t size;
  unsigned height;
} Anchor;

typedef struct {
  yaml_parser_t yaml;
  yaml_event_t event;
  const char *text;
  SlPlace start;
  SlPool *pool;
  SlFaults *faults;
  GHashTable *anchors;
  size_t size;
  unsigned deepest;
  bool quiet_syntax; /* the likely cause of a syntax error has been reported, or will be */
} Parser;

static SlPlace place_at(const Parser *parser, size_t line) {
  return (SlPlace){parser->start.file, parser->start.line ? parser->start.line + (uint32_t)line : 0};
}

static SlPlace here(const Parser *parser) {
  return place_at(parser, parser->event.start_mark.line);
}

static void report_syntax(const Parser *parser) {
  const yaml_parser_t *yaml = &parser->yaml;
  size_t line = yaml->problem_mark.line;
  if (yaml->error == YAML_READER_ERROR)
    for (size_t i = 0; i < yaml->problem_offset && parser->text[i]; i++)
      line += parser->text[i] == '\n';
  g_autoptr(GString) cause = g_string_new(yaml->problem);
  if (yaml->context && parser->start.line)
    g_string_append_printf(cause, " %s that starts on line %u", yaml->context,
                           place_at(parser, yaml->context_mark.line).line);
  if (strstr(cause->str, "mapping values are not allowed"))
    g_string_append(cause, "; check the indentation and the space after each colon, and quote text that holds one");
  sl_fault(parser->faults, place_at(parser, line), NULL, "not valid YAML: %s", cause->str);
}

static bool advance(Parser *parser) {
  yaml_event_delete(&parser->event);
  if (yaml_parser_parse(&parser->yaml, &parser->event))
    return true;
  if (!parser->quiet_syntax)
    report_syntax(parser);
  return false;
}

static bool grow(Parser *parser, size_t nodes, unsigned depth) {
  parser->size += nodes;
  parser->deepest = MAX(parser->deepest, depth);
  if (parser->size > SL_MAX_NODES)
    return sl_fault(parser->faults, here(parser), NULL, "more than the limit of %d values, with aliases expanded",
                    SL_MAX_NODES);
  if (depth > SL_MAX_NESTING)
    return sl_fault(parser->faults, here(parser), NULL, "nested deeper than the limit of %d levels", SL_MAX_NESTING);
  return true;
}

static const SlNode *read_node(Parser *parser, unsigned depth);

static const SlNode *read_alias(Parser *parser, unsigned depth) {
  const char *name = (const char *)parser->event.data.alias.anchor;
  const Anchor *anchor = g_hash_table_lookup(parser->anchors, name);
  if (anchor)
    return grow(parser, anchor->size, depth + anchor->height) ? anchor->node : NULL;
  sl_fault(parser->faults, here(parser), NULL, "the alias *%.60s has no complete anchor &%.60s before it", name, name);
  return NULL;
}

static const SlNode *read_scalar(Parser *parser) {
  const char *text = (const char *)parser->event.data.scalar.value;
  const size_t length = parser->event.data.scalar.length;
  if (length > SL_MAX_SCALAR_BYTES) {
    sl_fault(parser->faults, here(parser), NULL, "a value is longer than the limit of %d bytes", SL_MAX_SCALAR_BYTES);
    return NULL;
  }
  if (!g_utf8_validate_len(text, length, NULL)) {
    sl_fault(parser->faults, here(parser), NULL, "a value holds an escape that is not a character");
    return NULL;
  }
  const bool plain = parser->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
  if (plain && (length == 0 || g_str_equal(text, "~") || g_ascii_strcasecmp(text, "null") == 0))
    return sl_node_new(parser->pool, SL_NODE_EMPTY, here(parser));
  g_autofree char *trimmed = plain ? sl_text_trim(text) : g_strdup(text);
  return sl_node_new_scalar(parser->pool, trimmed, here(parser));
}

static bool is_digits(const char *text) {
  return *text && text[strspn(text, "0123456789")] == '\0';
}

/* Whether a comma between these two could be a decimal one. */
static bool could_be_one_number(const SlNode *whole, const SlNode *fraction) {
  const char *digits = whole->text;
  if (*digits && !g_ascii_isalnum(*digits) && *digits != '.')
    digits = g_utf8_next_char(digits);
  return is_digits(digits) && is_digits(fraction->text);
}

static void refuse_decimal_comma(Parser *parser, const SlNode *whole, const SlNode *fraction, const char *key) {
  sl_fault(parser->faults, whole->place, key,
           "%.20s,%.20s looks like a decimal comma; write %.20s.%.20s, or put a space after a comma between values",
           whole->text, fraction->text, whole->text, fraction->text);
}

/* [10,20] is two numbers, but [0,05] and [0,5, 1,5] hold decimal commas. */
static const SlNode *read_list(Parser *parser, unsigned depth) {
  SlNode *list = sl_node_new(parser->pool, SL_NODE_LIST, here(parser));
  const SlNode *previous = NULL, *whole = NULL, *fraction = NULL;
  yaml_mark_t previous_end = {0};
  bool spaced = false, was_tight = false, tight_run = false;
  while (advance(parser)) {
    if (parser->event.type == YAML_SEQUENCE_END_EVENT) {
      if (whole && spaced && !tight_run)
        refuse_decimal_comma(parser, whole, fraction, NULL);
      return list;
    }
    const yaml_mark_t start = parser->event.start_mark;
    const SlNode *item = read_node(parser, depth + 1);
    if (!item)
      return NULL;
    const bool same_line = previous && start.line == previous_end.line;
    const bool tight = same_line && start.index == previous_end.index + 1;
    spaced |= same_line && !tight;
    tight_run |= tight && was_tight;
    if (tight && could_be_one_number(previous, item)) {
      if (item->text[0] == '0' && item->text[1]) {
        refuse_decimal_comma(parser, previous, item, NULL);
      } else {
        whole = previous;
        fraction = item;
      }
    }
    sl_node_add(list, item);
    previous = item;
    previous_end = parser->event.end_mark;
    was_tight = tight;
  }
  return NULL;
}

/* Returns the earlier key of that name instead, if there is one. `keys` holds them by their names in lower case. */
static const SlNode *add_pair(SlNode *mapping, GHashTable *keys, const SlNode *key, const SlNode *value) {
  g_autofree char *name = g_ascii_strdown(key->text, -1);
  const size_t position = GPOINTER_TO_SIZE(g_hash_table_lookup(keys, name));
  if (position)
    return sl_node_key(mapping, position - 1);
  sl_node_add(mapping, key);
  sl_node_add(mapping, value);
  g_hash_table_insert(keys, g_steal_pointer(&name), GSIZE_TO_POINTER(sl_node_pair_count(mapping)));
  return NULL;
}

static void add_written_pair(Parser *parser, SlNode *mapping, GHashTable *keys, const SlNode *key,
                             const SlNode *value) {
  if (key->kind != SL_NODE_SCALAR) {
    sl_fault(parser->faults, key->place, NULL, "a key must be a name");
    return;
  }
  /* YAML reads {nu: 0,05} as nu: 0, and a key 05 without a value. */
  const size_t count = sl_node_pair_count(mapping);
  if (count > 0 && value->kind == SL_NODE_EMPTY && could_be_one_number(sl_node_value(mapping, count - 1), key)) {
    refuse_decimal_comma(parser, sl_node_value(mapping, count - 1), key, sl_node_key(mapping, count - 1)->text);
    return;
  }
  const SlNode *earlier = add_pair(mapping, keys, key, value);
  if (!earlier)
    return;
  g_autofree char *name = sl_text_excerpt(key->text);
  sl_fault(parser->faults, key->place, NULL, "the key %s is repeated (first on line %u); give it once", name,
           MAX(earlier->place.line, 1));
}

/* A mapping's own keys come before merged ones, and those of an earlier source before a later one's. */
static void merge(Parser *parser, SlNode *mapping, GHashTable *keys, const SlNode *sources) {
  for (size_t i = 0; i < sl_node_item_count(sources); i++) {
    const SlNode *source = sl_node_item(sources, i);
    if (source->kind != SL_NODE_MAPPING)
      sl_node_refuse(source, "cannot be merged", "a mapping or a list of mappings", "<<", parser->faults);
    for (size_t pair = 0; pair < sl_node_pair_count(source); pair++)
      add_pair(mapping, keys, sl_node_key(source, pair), sl_node_value(source, pair));
  }
}

static const SlNode *read_mapping(Parser *parser, unsigned depth) {
  SlNode *mapping = sl_node_new(parser->pool, SL_NODE_MAPPING, here(parser));
  g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const SlNode *sources = NULL;
  while (advance(parser)) {
    if (parser->event.type == YAML_MAPPING_END_EVENT) {
      if (sources)
        merge(parser, mapping, keys, sources);
      return mapping;
    }
    const SlNode *key = read_node(parser, depth + 1);
    const SlNode *value = key && advance(parser) ? read_node(parser, depth + 1) : NULL;
    if (!value)
      return NULL;
    if (!g_str_equal(key->text, "<<"))
      add_written_pair(parser, mapping, keys, key, value);
    else if (sources)
      sl_fault(parser->faults, key->place, NULL, "the key << is repeated; merge several with <<: [*a, *b]");
    else
      sources = value;
  }
  return NULL;
}

/* The standard tags change nothing, since each key decides how its value is read. */
static void check_tag(Parser *parser, const char *tag) {
  if (!tag || g_str_has_prefix(tag, "tag:yaml.org,2002:"))
    return;
  g_autofree char *name = sl_text_excerpt(tag);
  sl_fault(parser->faults, here(parser), NULL, "the tag %s is not supported; quote text that starts with !", name);
}

/* From the node's first event, and up to its last. */
static const SlNode *read_node(Parser *parser, unsigned depth) {
  const yaml_event_t *event = &parser->event;
  if (event->type == YAML_ALIAS_EVENT)
    return read_alias(parser, depth);
  /* The events of scalars, lists and mappings all begin with an anchor and a tag. */
  g_autofree char *name = g_strdup((const char *)event->data.scalar.anchor);
  check_tag(parser, (const char *)event->data.scalar.tag);
  const size_t size_before = parser->size;
  const unsigned deepest_before = parser->deepest;
  parser->deepest = depth;
  if (!grow(parser, 1, depth))
    return NULL;
  const SlNode *node = event->type == YAML_SCALAR_EVENT           ? read_scalar(parser)
                       : event->type == YAML_SEQUENCE_START_EVENT ? read_list(parser, depth)
                                                                  : read_mapping(parser, depth);
  if (node && name) {
    Anchor *anchor = g_new(Anchor, 1);
    *anchor = (Anchor){node, parser->size - size_before, parser->deepest - depth};
    g_hash_table_insert(parser->anchors, g_steal_pointer(&name), anchor);
  }
  parser->deepest = MAX(parser->deepest, deepest_before);
  return node;
}

static const SlNode *read_stream(Parser *parser) {
  const SlNode *root = sl_node_new(parser->pool, SL_NODE_EMPTY, parser->start);
  while (advance(parser)) {
    if (parser->event.type == YAML_STREAM_END_EVENT)
      return root;
    if (parser->event.type != YAML_DOCUMENT_START_EVENT)
      continue;
    const SlPlace start = here(parser);
    const SlNode *document = advance(parser) ? read_node(parser, 0) : NULL;
    if (!document)
      return NULL;
    if (root->kind == SL_NODE_EMPTY)
      root = document;
    else if (document->kind != SL_NODE_EMPTY)
      sl_fault(parser->faults, start, NULL, "a second document starts here; a file holds one scenario");
  }
  return NULL;
}

/* The parser's settings are taken by value, so that they can be used again. */
static const SlNode *parse(Parser parser, const char *text, bool *bad_syntax) {
  if (!yaml_parser_initialize(&parser.yaml))
    g_error("out of memory");
  yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)text, strlen(text));
  yaml_parser_set_encoding(&parser.yaml, YAML_UTF8_ENCODING);
  parser.text = text;
  parser.anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  const SlNode *root = read_stream(&parser);
  *bad_syntax = parser.yaml.error != YAML_NO_ERROR;
  g_hash_table_unref(parser.anchors);
  yaml_event_delete(&parser.event);
  yaml_parser_delete(&parser.yaml);
  return root;
}

/* Makes spaces of what only looks like them: no-break spaces from a web page in the indentation or after a colon, and
 * tabs after a dash or before nothing but a comment. Tabs that indent are kept, and their lines listed. Markdown's
 * fences become comments. */
static char *plain_spaces(const char *text, GArray *tab_lines) {
  static const char no_break_space[] = "\xC2\xA0";
  GString *out = g_string_new(NULL);
  for (uint32_t line = 0; *text; line++) {
    const size_t start = out->len;
    if (strncmp(text, "```", 3) == 0)
      g_string_append_c(out, '#');
    for (bool indenting = true; *text && *text != '\n'; text++) {
      const bool no_break = strncmp(text, no_break_space, 2) == 0 && (indenting || text[-1] == ':');
      const bool after_dash = indenting && *text == '\t' && out->len > start && text[-1] == '-';
      g_string_append_c(out, no_break || after_dash ? ' ' : *text);
      indenting &= no_break || strchr(" \t-", *text);
      text += no_break;
    }
    char *indentation = out->str + start;
    const size_t width = strspn(indentation, " \t");
    if (indentation[width] == '\0' || indentation[width] == '#')
      memset(indentation, ' ', width);
    else if (memchr(indentation, '\t', width))
      g_array_append_val(tab_lines, line);
    if (*text)
      g_string_append_c(out, *text++);
  }
  return g_string_free(out, FALSE);
}

/* libyaml takes time quadratic in the number of directives, before it gives the first event. */
static bool has_many_directives(const char *text) {
  unsigned count = 0;
  for (const char *at = text; *at; at++)
    count += *at == '%' && strncmp(at, "%TAG", 4) == 0;
  return count > SL_MAX_NESTING;
}

const SlNode *sl_yaml_parse(const char *text, SlPlace start, SlPool *pool, SlFaults *faults) {
  if (has_many_directives(text)) {
    sl_fault(faults, start, NULL, "%%TAG directives are not supported");
    return NULL;
  }
  g_autoptr(GArray) tab_lines = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  g_autofree char *clean = plain_spaces(text, tab_lines);
  const Parser parser = {.start = start, .pool = pool, .faults = faults, .quiet_syntax = tab_lines->len > 0};
  bool bad_syntax = false;
  const SlNode *root = parse(parser, clean, &bad_syntax);
  if (!bad_syntax || tab_lines->len == 0)
    return root;
  for (guint i = 0; i < tab_lines->len && !sl_faults_full(faults); i++)
    sl_fault(faults, place_at(&parser, g_array_index(tab_lines, uint32_t, i)), NULL,
             "this line is indented with a tab; YAML allows only spaces");
  /* Read on, to find the file's other faults. */
  return parse(parser, g_strdelimit(clean, "\t", ' '), &bad_syntax);
}
