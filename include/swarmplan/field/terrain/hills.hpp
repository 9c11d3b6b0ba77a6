#pragma once

#include <memory>

#include "swarmplan/field/terrain/relief.hpp"
#include "swarmplan/field/terrain/rough_ground.hpp"

namespace swarmplan::detail {

/// A site's terrain: exact, for heights, and rough, for prices.
struct Hills {
  Hills(const field::Terrain& terrain, const field::Survey& survey, const field::LocalFrame& frame)
      : relief(terrain, survey, frame), rough(relief.filled) {}
  Hills(const Hills&) = delete;
  Hills(Hills&&) = delete;
  Hills& operator=(const Hills&) = delete;
  Hills& operator=(Hills&&) = delete;
  ~Hills() = default;

  Relief relief;
  RoughGround rough;
};

/// Null on level ground.
using HillsPointer = std::shared_ptr<const Hills>;

}  // namespace swarmplan::detail
