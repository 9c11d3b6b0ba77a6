#pragma once

#include <array>

#include "swarmplan/io/areas/item_sink.hpp"

namespace swarmplan::detail {

/// A "QGC WPL" file, as Mission Planner saves it: its fences, and the rest as its mission.
class WplReader {
 public:
  static void read(std::string_view text, ItemSink& sink) {
    sink.format = "Mission Planner waypoints";
    WplReader reader(sink);
    for_each_line(text, [&](std::size_t number, std::string_view line) {
      line = trimmed(line);
      if (!line.starts_with('#') && !line.starts_with("QGC WPL")) {
        at_place(fmt::format("line {}", number), [&] { reader.read_item(line); });
      }
    });
    reader.require_ring_complete();
    add_route(reader.route_, sink);
  }

 private:
  explicit WplReader(ItemSink& sink) : sink_(&sink) {}

  void read_item(std::string_view line) {
    std::array<std::string_view, 12> words{};
    for (std::string_view& word : words) {
      word = next_word(line, " \t,");
    }
    const auto number = [&](std::size_t field) {
      const auto value = number_in(words.at(field));
      if (!value) {
        refuse("field {} is '{}'; it must be a number", field + 1, excerpt(words.at(field)));
      }
      return *value;
    };
    const double command = number(3);
    if (command < 5001 || command > 5004) {
      if (words[0] != "0") {  // Row 0 is the home position.
        extend_route(route_, {number_in(words[8]).value_or(0), number_in(words[9]).value_or(0)});
      }
      return;
    }
    // A decimal comma would shift the fields, and so move the fence.
    if (words.back().empty() || trimmed(next_word(line, " \t,")).find_first_of("0123456789") == 0) {
      refuse("a fence item must have 12 fields, with decimal points");
    }
    const field::LatLon position{number(8), number(9)};
    require_position("the fence point", position);
    const bool inclusion = command == 5001 || command == 5003;
    if (command >= 5003 || inclusion != inclusion_ || number(4) != ring_size_) {
      require_ring_complete();
    }
    inclusion_ = inclusion;
    if (command >= 5003) {
      add([&](Draft& draft) { draft.add_circle(position, number(4)); });
      return;
    }
    require_between("the ring's vertex count", number(4), 3, limits::vertices);
    ring_size_ = number(4);
    ring_.push_back(position);
    if (static_cast<double>(ring_.size()) == ring_size_) {
      add([&](Draft& draft) { draft.add_polygon({std::exchange(ring_, {})}); });
    }
  }

  template <class Read>
  void add(Read read) {
    sink_->numbered(inclusion_ ? "fence" : "exclusion",
                    inclusion_ ? Label::Purpose::fence : Label::Purpose::exclusion, read);
  }

  void require_ring_complete() const {
    if (!ring_.empty()) {
      refuse("a ring states {} vertices, but has {}", ring_size_, ring_.size());
    }
  }

  ItemSink* sink_;
  field::Ring route_;
  field::Ring ring_;
  double ring_size_ = 0;
  bool inclusion_ = false;
};

}  // namespace swarmplan::detail
