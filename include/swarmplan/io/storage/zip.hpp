#pragma once

#include <zip.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "swarmplan/io/text/strings.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

struct ZipEntry {
  std::string name;
  std::string bytes;
};

using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;
using ZipArchive = std::unique_ptr<zip_t, decltype(&zip_discard)>;

/// Null if the source is no archive. The source stays the caller's.
inline ZipArchive open_zip(const ZipSource& source, int flags) {
  ZipArchive archive(zip_open_from_source(source.get(), flags, nullptr), zip_discard);
  if (archive) {
    zip_source_keep(source.get());
  }
  return archive;
}

/// All of an archive's files, of which those that are `wanted` are unpacked. What is unpacked is
/// counted, since a stated size can lie.
template <class Predicate>
std::vector<ZipEntry> zip_entries(std::string_view bytes, std::size_t most_bytes,
                                  Predicate wanted) {
  const ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr),
                         zip_source_free);
  const ZipArchive archive = open_zip(source, ZIP_RDONLY);
  if (!archive) {
    refuse("it begins like a KMZ or a ZIP, but is a damaged archive");
  }
  std::vector<ZipEntry> entries;
  std::size_t unpacked = 0;
  std::string chunk(std::size_t{1} << 16U, '\0');
  const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(archive.get(), 0));
  for (zip_uint64_t index = 0; index < count; ++index) {
    const char* name = zip_get_name(archive.get(), index, 0);
    if (name == nullptr || std::string_view(name).starts_with("__MACOSX")) {
      continue;
    }
    ZipEntry& entry = entries.emplace_back(ZipEntry{name, ""});
    if (!wanted(entry.name)) {
      continue;
    }
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen_index(archive.get(), index, 0), zip_fclose);
    for (zip_int64_t got = 1; got > 0;) {
      got = file ? zip_fread(file.get(), chunk.data(), chunk.size()) : -1;
      if (got < 0) {
        refuse("{} in it cannot be unpacked: it is damaged or encrypted", excerpt(entry.name));
      }
      entry.bytes.append(chunk, 0, static_cast<std::size_t>(got));
      unpacked += static_cast<std::size_t>(got);
      if (unpacked > most_bytes) {
        refuse("it unpacks to more than the limit of {} MiB", most_bytes >> 20U);
      }
    }
  }

  return entries;
}

/// Deflated, without folder entries, and with a fixed date so that equal content gives equal bytes.
inline std::string zipped(const std::vector<ZipEntry>& entries) {
  const auto check = [](bool good) {
    if (!good) {
      throw std::runtime_error("a ZIP archive could not be made");
    }
  };
  const ZipSource source(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  ZipArchive archive = open_zip(source, ZIP_TRUNCATE);
  check(archive != nullptr);
  for (const ZipEntry& entry : entries) {
    ZipSource content(zip_source_buffer(archive.get(), entry.bytes.data(), entry.bytes.size(), 0),
                      zip_source_free);
    const zip_int64_t index = zip_file_add(archive.get(), entry.name.c_str(), content.get(), 0);
    check(index >= 0 && content.release() != nullptr);
    check(zip_file_set_mtime(archive.get(), static_cast<zip_uint64_t>(index), 1'600'000'000, 0) ==
          0);
  }
  check(zip_close(archive.get()) == 0 && archive.release() != nullptr);
  zip_stat_t status;
  check(zip_source_stat(source.get(), &status) == 0 && zip_source_open(source.get()) == 0);
  std::string bytes(status.size, '\0');
  const zip_int64_t got = zip_source_read(source.get(), bytes.data(), bytes.size());
  zip_source_close(source.get());
  check(std::cmp_equal(got, bytes.size()));
  return bytes;
}

}  // namespace swarmplan::detail
