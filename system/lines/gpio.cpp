#include "system/lines/gpio.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cstring>

#include "lib/base/error.h"
#include "lib/base/text.h"

namespace panelguard::gpio {
namespace {

struct Chip {
  std::string name;
  std::string parent;
  std::string label;
  uint32_t line_count = 0;
  UniqueFd fd;
};

std::string NameIn(const char (&field)[GPIO_MAX_NAME_SIZE]) {
  return {field, strnlen(field, sizeof field)};
}

UniqueFd OpenChip(const std::string& name) {
  UniqueFd fd(open(("/dev/" + name).c_str(), O_RDONLY | O_CLOEXEC));
  if (fd) return fd;
  const bool refused = errno == EACCES;
  const std::string cause = LastError();
  throw IoError(
      fmt::format("cannot open /dev/{}: {}{}", name, cause, refused ? "; it takes root" : ""));
}

std::vector<Chip> OpenChips() {
  if (!Exists("/sys/bus/gpio")) throw IoError("this kernel has no GPIO: it needs CONFIG_GPIOLIB");
  std::vector<Chip> chips;
  for (const Path& device : ListDirectory("/sys/bus/gpio/devices")) {
    const std::string name = device.filename();
    if (!name.starts_with("gpiochip")) continue;
    if (!Exists(device / "dev"))
      throw IoError("this kernel has no GPIO character device: it needs CONFIG_GPIO_CDEV");
    UniqueFd fd = OpenChip(name);
    gpiochip_info info{};
    if (ioctl(fd.get(), GPIO_GET_CHIPINFO_IOCTL, &info) != 0) continue;  // It has just gone.
    std::error_code ignored;
    chips.push_back({name, std::filesystem::read_symlink(device, ignored).parent_path().filename(),
                     NameIn(info.label), info.lines, std::move(fd)});
  }
  if (chips.empty()) throw IoError("there is no GPIO chip; is its driver loaded?");
  return chips;
}

// A parent with several banks has several chips, which only their labels tell apart.
void KeepChipsCalled(const std::string& wanted, std::vector<Chip>& chips) {
  std::vector<std::string> labels;
  labels.reserve(chips.size());
  for (const Chip& chip : chips) labels.push_back(CleanText(chip.label));
  const bool labelled = std::ranges::count(chips, wanted, &Chip::label) > 0;
  std::erase_if(chips, [&](const Chip& chip) {
    return labelled ? chip.label != wanted : chip.name != wanted && chip.parent != wanted;
  });
  if (chips.empty()) {
    throw IoError(fmt::format("no GPIO chip is called '{}'; this board has {}", wanted,
                              fmt::join(labels, ", ")));
  }
}

gpio_v2_line_info InfoOf(const Chip& chip, uint32_t offset) {
  if (offset >= chip.line_count) {
    throw IoError(fmt::format("{} has no line {}: its lines are 0 to {}", CleanText(chip.label),
                              offset, chip.line_count - 1));
  }
  gpio_v2_line_info info{};
  info.offset = offset;
  if (ioctl(chip.fd.get(), GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0) return info;
  const std::string cause = errno == EINVAL ? "that takes Linux 5.10 or later" : LastError();
  throw IoError(fmt::format("cannot ask {} about its lines: {}", chip.name, cause));
}

Line LineOf(const Chip& chip, const gpio_v2_line_info& info) {
  return {.chip = chip.name,
          .offset = info.offset,
          .output = (info.flags & GPIO_V2_LINE_FLAG_OUTPUT) != 0,
          .used = (info.flags & GPIO_V2_LINE_FLAG_USED) != 0,
          .consumer = CleanText(NameIn(info.consumer))};
}

}  // namespace

std::string Line::Name() const { return fmt::format("line {} of {}", offset, chip); }

std::string Line::HeldBy() const {
  return fmt::format("{} is held by {}; stop that program, or free the line in the device tree",
                     Name(), consumer.empty() ? "the kernel" : "'" + consumer + "'");
}

Line Find(const GpioAddress& address) {
  std::vector<Chip> chips = OpenChips();
  if (!address.chip.empty()) KeepChipsCalled(address.chip, chips);

  std::vector<Line> found;
  for (const Chip& chip : chips) {
    if (address.name.empty()) {
      found.push_back(LineOf(chip, InfoOf(chip, address.offset)));
      continue;
    }
    for (uint32_t offset = 0; offset < chip.line_count; ++offset) {
      const gpio_v2_line_info info = InfoOf(chip, offset);
      if (NameIn(info.name) == address.name) found.push_back(LineOf(chip, info));
    }
  }
  if (found.empty())
    throw IoError(fmt::format("no GPIO line is called '{}'; gpioinfo lists them", address.name));
  // Names need not be unique, and the wrong line could be anything.
  if (found.size() > 1) {
    throw IoError(fmt::format("it could be {} or {}; give the chip's label and the line's offset",
                              found[0].Name(), found[1].Name()));
  }
  return found[0];
}

UniqueFd Request(const Line& line) {
  gpio_v2_line_request request{};
  request.offsets[0] = line.offset;
  request.num_lines = 1;
  std::string_view(kConsumer).copy(request.consumer, sizeof request.consumer - 1);
  const UniqueFd chip = OpenChip(line.chip);
  if (ioctl(chip.get(), GPIO_V2_GET_LINE_IOCTL, &request) == 0) return UniqueFd(request.fd);
  if (errno == EBUSY) throw IoError(line.HeldBy());
  const std::string cause = LastError();
  throw IoError(fmt::format("cannot request {}: {}", line.Name(), cause));
}

bool Read(int request) {
  gpio_v2_line_values values{.bits = 0, .mask = 1};
  if (ioctl(request, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) != 0)
    throw IoError("cannot read the line: " + LastError());
  return values.bits != 0;
}

void Drive(int request, bool high) {
  gpio_v2_line_values values{.bits = high ? 1U : 0U, .mask = 1};
  if (ioctl(request, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0) return;
  if (errno == EPERM) {  // An input. Direction and level change together, so there is no glitch.
    gpio_v2_line_config config{};
    config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
    config.num_attrs = 1;
    config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    config.attrs[0].attr.values = values.bits;
    config.attrs[0].mask = 1;
    if (ioctl(request, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) == 0) return;
  }
  throw IoError("cannot drive the line: " + LastError());
}

}  // namespace panelguard::gpio
