#pragma once

#include <QString>

namespace voronoi {

/// Hides the password of every data source that a message quotes.
QString withoutPasswords(QString message);

} // namespace voronoi
