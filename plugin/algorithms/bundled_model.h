#pragma once

#include <QFileInfo>

#include <memory>

class QgsProcessingAlgorithm;

namespace voronoi {

/// A model file from the plugin's folder, to be listed beside the algorithms under its file's name.
std::unique_ptr<QgsProcessingAlgorithm> loadBundledModel(const QFileInfo& file, const QString& iconPath);

} // namespace voronoi
