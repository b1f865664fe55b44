#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace voronoi {

/// Opens a vector file afresh and counts the features of a table, or of its first if `table` is empty.
/// Nothing if there is no such table, or if it lacks `field` where one is given.
std::optional<std::int64_t> countFeatures(const std::string& path, const std::string& table = {},
                                          const std::string& field = {});

} // namespace voronoi
