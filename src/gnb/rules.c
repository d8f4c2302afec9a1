#include "gnb/rule.h"

const SlAdaptationRule *const sl_adaptation_rules[] = {&sl_rule_olla, &sl_rule_max_throughput, &sl_rule_genie, NULL};
