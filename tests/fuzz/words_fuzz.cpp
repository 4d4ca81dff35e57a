#include "lib/base/connector_name.h"
#include "lib/base/text.h"
#include "lib/database/model_name.h"
#include "lib/hardware/intel_backlight.h"
#include "lib/settings/level_text.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

// The parsers of single words and lines.
void Fuzz(std::string_view input) {
  Require(CleanText(CleanText(input)) == CleanText(input));
  ModelName(input).Abbreviates(ModelName(input.substr(input.size() / 2)));
  ParsePowerCycleDelay(input);
  if (const auto name = ConnectorName(input)) Require(ConnectorName(*name) == name);
  ParseLevelChange(input);
  Require(ParseLevel(input).Raw(kHighestLevel, Level::Round::kUp) <= kHighestLevel);
}
