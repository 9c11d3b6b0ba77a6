#pragma once

#include <Eigen/Core>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "swarmplan/model/error.hpp"

namespace swarmplan {

/// A perfect matching: `matching[i]` is the partner of vertex `i`.
using Matching = std::vector<std::size_t>;

/// Pairs the vertices of a symmetric cost matrix of even size. A matcher may also offer
/// `static double ratio(std::size_t n)`, the most by which it exceeds the optimum on metric
/// costs; CV then needs to call it less often.
template <class M>
concept Matcher = requires(const M& matcher, const Eigen::MatrixXd& costs) {
  { matcher(costs) } -> std::convertible_to<Matching>;
};

namespace detail {

/// A symmetric matrix with unsigned indices and contiguous rows.
class CostTable {
 public:
  explicit CostTable(const Eigen::MatrixXd& costs)
      : values_(costs.data()), size_(static_cast<std::size_t>(costs.rows())) {
    if (costs.rows() != costs.cols() || size_ % 2 != 0) {
      refuse("costs is {} x {}; it must be square, and of even size", costs.rows(), costs.cols());
    }
    if (size_ > 0 && (!std::isfinite(costs.sum()) || costs.minCoeff() < 0)) {
      refuse_entry();
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const double> row(std::size_t vertex) const {
    return {values_ + vertex * size_, size_};
  }
  double operator()(std::size_t from, std::size_t to) const { return row(from)[to]; }

 private:
  [[noreturn]] void refuse_entry() const {
    for (std::size_t column = 0; column < size_; ++column) {
      for (std::size_t line = 0; line < size_; ++line) {
        if (const double cost = row(column)[line]; !std::isfinite(cost) || cost < 0) {
          require_non_negative(fmt::format("costs({}, {})", line, column), cost);
        }
      }
    }
    refuse("costs has entries so large that their sum overflows");
  }

  const double* values_;
  std::size_t size_;
};

}  // namespace detail
}  // namespace swarmplan
