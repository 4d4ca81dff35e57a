#include "lib/hardware/vfct.h"

#include <fmt/core.h>

#include <map>

#include "lib/base/error.h"

namespace panelguard {
namespace {

struct VfctImage {
  PciFunction gpu;
  ByteView bytes;
};

// The whole range, or an error that names `what`.
ByteView Whole(ByteView bytes, size_t at, size_t count, const char* what) {
  const ByteView part = Slice(bytes, at, count);
  if (part.size() == count) return part;
  throw InputError(fmt::format("{} is truncated: it has {} bytes of at least {}", what,
                               bytes.size(), uint64_t{at} + count));
}

ByteView AtomHeader(ByteView image) { return Slice(image, LittleEndian(image, 0x48, 2)); }

bool IsAtomImage(ByteView image) {
  const ByteView header = AtomHeader(image);
  return HasSignature(image, 0, "\x55\xaa") &&
         (HasSignature(header, 4, "ATOM") || HasSignature(header, 4, "MOTA"));
}

VideoTable ReadAtomImage(ByteView image) {
  constexpr size_t kSystemInfoEntryAt = 4 + 2 * 30;
  static const std::map<std::string, size_t> frequency_at = {
      {"1.9", 64}, {"1.11", 40}, {"1.12", 40}, {"2.1", 32}, {"2.2", 32}};
  if (!IsAtomImage(image)) throw InputError("the video BIOS has no ATOM header");
  const auto word = [&](size_t at) {
    return LittleEndian(Whole(image, at, 2, "the video BIOS"), 0, 2);
  };
  const size_t list_at = word(word(0x48) + 32);
  const size_t info_at =
      word(list_at) > kSystemInfoEntryAt ? word(list_at + kSystemInfoEntryAt) : 0;
  if (info_at == 0) return {.format = "VFCT", .remark = "a discrete GPU's image has no figures"};

  const uint32_t revision = word(info_at + 2);
  VideoTable table{.format = "VFCT",
                   .version = fmt::format("{}.{}", revision & 0xff, revision >> 8)};
  const auto at = frequency_at.find(table.version);
  if (at == frequency_at.end()) {
    table.remark = "panelguard cannot read this revision";
  } else if (const uint32_t hz = word(info_at + at->second); hz > 0) {
    table.pwm_hz = hz;
  } else {
    table.remark = "it leaves the frequency unset";
  }
  return table;
}

std::vector<VfctImage> VfctImages(ByteView bytes) {
  constexpr size_t kTableHeaderBytes = 76;
  constexpr size_t kImageHeaderBytes = 28;
  const size_t length = std::max<size_t>(LittleEndian(bytes, 4, 4), kTableHeaderBytes);
  const ByteView table = Whole(bytes, 0, length, "the VFCT");
  std::vector<VfctImage> images;
  for (size_t at = LittleEndian(table, 52, 4);
       at >= kTableHeaderBytes && Slice(table, at).size() >= kImageHeaderBytes;) {
    const ByteView header = Slice(table, at);
    const ByteView image =
        Whole(table, at + kImageHeaderBytes, LittleEndian(header, 24, 4), "the VFCT");
    const PciFunction gpu{LittleEndian(header, 0, 4), LittleEndian(header, 4, 4),
                          LittleEndian(header, 8, 4), LittleEndian(header, 14, 2)};
    if (!image.empty()) images.push_back({gpu, image});
    at += kImageHeaderBytes + image.size();
  }
  if (images.empty()) throw InputError("the VFCT holds no video BIOS");
  return images;
}

// Linux may have renumbered the buses since the firmware wrote the table.
ByteView ImageOf(const std::vector<VfctImage>& images, const PciFunction& gpu) {
  ByteView moved;
  for (const auto& [listed, image] : images) {
    if (listed.device != gpu.device || listed.function != gpu.function) continue;
    const bool same_id = listed.device_id == gpu.device_id;
    if (listed.bus == gpu.bus && (same_id || gpu.device_id == 0)) return image;
    if (same_id && moved.empty()) moved = image;
  }
  if (moved.empty()) throw InputError("the VFCT holds no video BIOS for the panel's GPU");
  return moved;
}

}  // namespace

bool IsVfct(ByteView bytes) { return HasSignature(bytes, 0, "VFCT") || IsAtomImage(bytes); }

VideoTable ParseVfct(ByteView bytes, const std::optional<PciFunction>& gpu) {
  if (IsAtomImage(bytes)) return ReadAtomImage(bytes);
  if (!IsVfct(bytes)) throw InputError("not a VFCT: it does not begin with VFCT");
  const std::vector<VfctImage> images = VfctImages(bytes);
  if (gpu) return ReadAtomImage(ImageOf(images, *gpu));
  for (const VfctImage& image : images) {
    if (!IsAtomImage(image.bytes)) continue;
    if (VideoTable table = ReadAtomImage(image.bytes); table.pwm_hz) return table;
  }
  return ReadAtomImage(images[0].bytes);
}

}  // namespace panelguard
