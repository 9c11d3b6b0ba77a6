#pragma once

#include <pugixml.hpp>

#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

/// `text` is UTF-8, whatever it declares.
inline void parse_xml(std::string_view text, pugi::xml_document& document) {
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
    refuse("broken XML at line {}: {}", 1 + std::ranges::count(before, '\n'), result.description());
  }
}

/// Without any namespace prefix.
inline std::string_view name_of(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

inline pugi::xml_node child_of(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([&](const pugi::xml_node& node) { return name_of(node) == name; });
}

/// All of it: a comment in the middle splits an element's text in two.
inline std::string text_of(const pugi::xml_node& element) {
  std::string text;
  for (const pugi::xml_node& part : element.children()) {
    text.append(part.value()).append(" ");
  }
  return text;
}

}  // namespace swarmplan::detail
