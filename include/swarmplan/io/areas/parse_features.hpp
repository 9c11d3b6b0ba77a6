#pragma once

#include "swarmplan/io/areas/csv_reader.hpp"
#include "swarmplan/io/areas/geojson_reader.hpp"
#include "swarmplan/io/areas/kml_reader.hpp"
#include "swarmplan/io/areas/qgc_reader.hpp"
#include "swarmplan/io/areas/wpl_reader.hpp"
#include "swarmplan/io/storage/zip.hpp"

namespace swarmplan::detail {

/// The format is told by the content: extensions lie, and several formats share `.json` and `.txt`.
inline io::Features parse_features(std::string bytes, io::Warnings& warnings) {
  if (bytes.starts_with("PK\x03\x04")) {
    io::Features features;
    for (ZipEntry& entry : kml_entries(bytes)) {
      at_place(entry.name, [&] {
        const std::string text = decode(std::move(entry.bytes), warnings);
        std::ranges::move(KmlReader(text, warnings).features, std::back_inserter(features));
      });
    }
    return features;
  }
  const std::string text = decode(std::move(bytes), warnings);
  const std::string_view content = trimmed(text);
  if (content.empty()) {
    refuse("it is empty");
  }
  if (content.starts_with('<')) {
    return KmlReader(content, warnings).features;
  }
  if (content.starts_with('{') || content.starts_with("//")) {
    const Json json = parse_json(text, limits::vertices);
    const JsonField root(json);
    return root.has("fileType") ? read_qgc_plan(root) : GeoJsonReader(root).features;
  }
  return content.starts_with("QGC WPL") ? WplReader(text).features : PointListReader(text).features;
}

}  // namespace swarmplan::detail
