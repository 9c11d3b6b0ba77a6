#pragma once

#include <filesystem>

#include "swarmplan/io/areas/csv_reader.hpp"
#include "swarmplan/io/areas/geojson_reader.hpp"
#include "swarmplan/io/areas/kml_reader.hpp"
#include "swarmplan/io/areas/openair_reader.hpp"
#include "swarmplan/io/areas/qgc_reader.hpp"
#include "swarmplan/io/areas/wpl_reader.hpp"
#include "swarmplan/io/storage/zip.hpp"

namespace swarmplan::detail {

/// Gives a file to its reader. The format is told by the content: extensions lie, and several
/// formats share `.json` and `.txt`.
class FormatSwitch {
 public:
  FormatSwitch(ItemSink& sink, const Extension& extension) : sink_(&sink), extension_(extension) {}

  void read(const std::filesystem::path& path, std::string bytes) {
    if (bytes.starts_with("PK\x03\x04")) {
      read_archive(bytes);
      return;
    }
    read_one(
        path, std::move(bytes), [&](const std::string& extension) -> std::optional<std::string> {
          std::string upper = extension;
          std::ranges::transform(upper, upper.begin(),
                                 [](char letter) { return static_cast<char>(letter - 'a' + 'A'); });
          for (const std::string& spelling : {extension, upper}) {
            std::error_code error;
            if (const auto beside = std::filesystem::path(path).replace_extension(spelling);
                std::filesystem::is_regular_file(beside, error)) {
              return at_place(beside.filename().string(),
                              [&] { return read_bytes(beside, sink_->most_bytes); });
            }
          }
          return std::nullopt;
        });
  }

 private:
  using Sibling = decltype(GisFile::sibling);

  static std::string extension_of(const std::filesystem::path& path) {
    return lower_case(path.extension().string());
  }
  static bool ends_in(const std::string& name, std::string_view extensions) {
    return !extension_of(name).empty() && has_words(extensions, extension_of(name));
  }

  void read_archive(std::string_view bytes) {
    constexpr std::string_view read = ".kml .geojson .shp .gpkg .gpx";
    constexpr std::string_view not_read =
        ".kmz .zip .json .csv .plan .waypoints .fen .poly .gml .tab .mif .dxf .dwg .gdbtable "
        ".sqlite .fgb .air";
    const std::vector<ZipEntry> entries =
        zip_entries(bytes, sink_->most_bytes, [&](const std::string& name) {
          return ends_in(name, read) || ends_in(name, ".shx .dbf .prj .cpg");
        });
    for (const ZipEntry& entry : entries) {
      if (ends_in(entry.name, read)) {
        read_too_.push_back(entry.name);
      }
    }
    if (read_too_.empty()) {
      refuse(
          "it is a ZIP archive with no KML, GeoJSON, Shapefile, GeoPackage or GPX in it; a "
          "spreadsheet must be saved as CSV");
    }
    for (const ZipEntry& entry : entries) {
      const Sibling sibling = [&](const std::string& extension) {
        const std::string name =
            lower_case(std::filesystem::path(entry.name).replace_extension(extension).string());
        const auto found = std::ranges::find_if(
            entries, [&](const ZipEntry& other) { return lower_case(other.name) == name; });
        return found == entries.end() ? std::nullopt : std::optional(found->bytes);
      };
      if (ends_in(entry.name, read)) {
        at_place(excerpt(entry.name), [&] { read_one(entry.name, entry.bytes, sibling); });
      } else if (ends_in(entry.name, not_read)) {
        sink_->unreadable(entry.name, "it is not read from inside an archive; unpack it");
      }
    }
    sink_->format = sink_->format == "KML" ? "KMZ" : sink_->format + " in a ZIP";
  }

  void read_one(const std::filesystem::path& path, std::string bytes, const Sibling& sibling) {
    using namespace std::string_view_literals;
    using Format = GisFile::Format;
    if (bytes.starts_with("\0\0\x27\x0A"sv) && extension_of(path) != ".shx") {
      read_gis({Format::shapefile, path.stem().string(), std::move(bytes), sibling}, "a Shapefile");
      return;
    }
    if (bytes.starts_with("SQLite format 3")) {
      read_gis({Format::geopackage, path.stem().string(), std::move(bytes), sibling},
               "a GeoPackage");
      return;
    }
    refuse_any(binary_format_of(bytes));
    const std::string text = decode(std::move(bytes), *sink_->warnings);
    const std::string_view content = trimmed(text);
    if (content.empty()) {
      refuse("it is empty");
    }
    if (content.starts_with('<')) {
      read_xml(path, content);
    } else if (content.starts_with('{') || content.starts_with("//") ||
               (content.starts_with('[') && trimmed(content.substr(1)).starts_with('{'))) {
      const Json json = parse_json(text, limits::vertices);
      const JsonField root(json);
      root.has("fileType") ? QgcReader::read(root, *sink_) : GeoJsonReader::read(root, *sink_);
    } else if (content.starts_with("QGC WPL")) {
      WplReader::read(text, *sink_);
    } else if (OpenAirReader::recognises(text)) {
      OpenAirReader::read(text, *sink_);
    } else {
      refuse_any(text_format_of(text));
      PointListReader::read(text, extension_of(path) == ".fen", extension_.grid, *sink_);
    }
  }

  void read_xml(const std::filesystem::path& path, std::string_view text) {
    pugi::xml_document document;
    parse_xml(text, document);
    if (name_of(document.document_element()) == "gpx") {
      read_gis({GisFile::Format::gpx, path.stem().string(), std::string(text), {}}, "GPX");
    } else {
      sink_->format = "KML";
      KmlReader::read(document, *sink_, read_too_);
    }
  }

  void read_gis(const GisFile& file, std::string_view format) const {
    if (extension_.read_file == nullptr) {
      refuse("it is {}, which swarmplan::gis reads", format);
    }
    extension_.read_file(file, *sink_);
  }

  static void refuse_any(std::optional<std::string_view> format) {
    if (format) {
      refuse_format(*format,
                    "a Shapefile's .shp, GeoJSON, KML or another format of areas and zones");
    }
  }

  ItemSink* sink_;
  Extension extension_;
  std::vector<std::string> read_too_;
};

/// `path` is only for its name, and for the files that belong beside it.
inline Contents parse_contents(std::string bytes, io::Warnings& warnings,
                               const Extension& extension = {},
                               const std::filesystem::path& path = {}, bool large = false) {
  ItemSink sink(large ? limits::zone_file_bytes : limits::area_file_bytes,
                large ? limits::zone_file_vertices : limits::vertices, warnings);
  FormatSwitch(sink, extension).read(path, std::move(bytes));
  return std::move(sink).finish();
}

inline Contents read_contents(const std::filesystem::path& path, io::Warnings& warnings,
                              const Extension& extension = {}, bool large = false) {
  return parse_contents(read_bytes(path, large ? limits::zone_file_bytes : limits::area_file_bytes),
                        warnings, extension, path, large);
}

}  // namespace swarmplan::detail
