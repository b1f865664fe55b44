#pragma once

#include <string>

namespace voronoi {

/// Saves a QML document in the table `layer_styles` of a GeoPackage or SQLite file, where QGIS looks for it.
/// `table` is empty for the file's first. The style replaces those whose text holds `mark`, and becomes the
/// default unless another is. Throws Problem::WriteFailure.
void storeStyle(const std::string& database, const std::string& table, const std::string& style,
                const std::string& mark);

} // namespace voronoi
