#include "lib/connector.h"
#include "lib/driver.h"
#include "lib/level_text.h"
#include "lib/model_name.h"
#include "lib/text.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

// The parsers of single words and lines.
void Fuzz(std::string_view input) {
  Require(CleanText(CleanText(input)) == CleanText(input));
  ModelName(input).Abbreviates(ModelName(input.substr(input.size() / 2)));
  ParsePowerCycleDelay(input);
  if (const auto name = PanelConnectorName(input)) Require(PanelConnectorName(*name) == name);
  ParseLevelChange(input);
  Require(ParseLevel(input).Raw(kHighestLevel, Level::Round::kUp) <= kHighestLevel);
}
