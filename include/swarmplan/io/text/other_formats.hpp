#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "swarmplan/io/text/strings.hpp"

// Formats that people try and that we do not read, so that a refusal can name them.

namespace swarmplan::detail {

struct Signature {
  std::string_view mark;
  std::string_view format;
};

/// By its first bytes.
inline std::optional<std::string_view> binary_format_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::array<Signature, 17> signatures{
      {{"%PDF", "a PDF"},
       {"II*\0"sv, "a TIFF image"},
       {"MM\0*"sv, "a TIFF image"},
       {"II+\0"sv, "a TIFF image"},
       {"\x89PNG", "a PNG image"},
       {"\xFF\xD8\xFF", "a JPEG image"},
       {"\x1F\x8B", "packed with gzip"},
       {"7z\xBC\xAF", "a 7-Zip archive"},
       {"Rar!", "a RAR archive"},
       {"\xD0\xCF\x11\xE0", "an Excel or Word file"},
       {"fgb\x03", "FlatGeobuf"},
       {"PAR1", "Parquet"},
       {"LASF", "a LAS point cloud"},
       {"AC10", "an AutoCAD drawing"},
       {"PK\x03\x04", "a ZIP archive, a KMZ or a spreadsheet"},
       {"SQLite format 3", "a GeoPackage or another SQLite database"},
       {"\0\0\x27\x0A"sv, "part of a Shapefile"}}};
  for (const Signature& signature : signatures) {
    if (bytes.starts_with(signature.mark)) {
      return signature.format;
    }
  }
  if (bytes.size() > 32 && bytes[0] == 3 && bytes[2] >= 1 && bytes[2] <= 12) {
    return "a dBASE table, such as lies beside a Shapefile's .shp";
  }
  return bytes.size() > 12 && bytes.substr(8, 4) == ".FIT" ? std::optional("a Garmin FIT file"sv)
                                                           : std::nullopt;
}

/// By a mark at the start of one of its first lines. For text that is neither JSON nor XML.
inline std::optional<std::string_view> text_format_of(std::string_view text) {
  constexpr std::array<Signature, 17> signatures{{{"NODE_COORD_SECTION", "TSPLIB"},
                                                  {"EDGE_WEIGHT_", "TSPLIB"},
                                                  {"tmax", "a team orienteering benchmark"},
                                                  {"$ACADVER", "DXF"},
                                                  {"ENTITIES", "DXF"},
                                                  {"CoordSys ", "MapInfo"},
                                                  {"POLYGON", "WKT"},
                                                  {"MULTIPOLYGON", "WKT"},
                                                  {"LINESTRING", "WKT"},
                                                  {"WKT,", "CSV with WKT"},
                                                  {"PROJCS[", "a Shapefile's .prj"},
                                                  {"GEOGCS[", "a Shapefile's .prj"},
                                                  {"HFDTE", "an IGC flight log"},
                                                  {"$GPGGA", "NMEA"},
                                                  {"$GNGGA", "NMEA"},
                                                  {"ncols", "an ESRI ASCII grid"},
                                                  {"name,code,country,lat", "a SeeYou .cup file"}}};
  std::optional<std::string_view> format;
  for_each_line(text.substr(0, 2000), [&](std::size_t, std::string_view line) {
    for (const Signature& signature : signatures) {
      format = !format && trimmed(line).starts_with(signature.mark) ? signature.format : format;
    }
  });
  return format;
}

[[noreturn]] inline void refuse_format(std::string_view format, std::string_view wanted) {
  refuse("it is {}, which is not read here; give {}", format, wanted);
}

}  // namespace swarmplan::detail
