// The Processing provider, and the two functions through which the loader adds and removes it.

#include "algorithms/algorithms.h"
#include "host/compat.h"

#include <qgsapplication.h>
#include <qgsprocessingmodelalgorithm.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include <QDir>
#include <QIcon>

namespace voronoi {
namespace {

constexpr const char* providerId = "voronoiintensity";

/// A model file from the plugin's folder, listed beside the algorithms under its file's name.
class BundledModel : public QgsProcessingModelAlgorithm {
public:
    BundledModel(const QFileInfo& file, QString iconPath) : file_(file), iconPath_(std::move(iconPath)) {
        fromFile(file_.filePath());
    }

    QString name() const override { return file_.completeBaseName(); }
    QString group() const override { return Group::select().name; }
    QString groupId() const override { return Group::select().id; }
    QIcon icon() const override { return QIcon(iconPath_); }
    QString svgIconPath() const override { return iconPath_; }

    /// The map's destination would otherwise be checked only after the cross-validation.
    bool checkParameterValues(const QVariantMap& values, QgsProcessingContext& context,
                              QString* message) const override {
        try {
            const Algorithm estimator =
                parameterDefinition("NETWORK") ? networkAlgorithm() : planeAlgorithm();
            const std::unique_ptr<QgsProcessingAlgorithm> step(adapt(estimator, {})->create());
            QVariantMap stepValues = values;
            stepValues.insert("OUTPUT", values.value("estimate:Intensity"));
            const Arguments arguments(*step, stepValues, context);
            estimator.prepare(arguments);
            return QgsProcessingModelAlgorithm::checkParameterValues(values, context, message) ||
                   arguments.areAcceptedBy(*this);
        } catch (...) {
            if (message != nullptr)
                *message = describeCurrentException();
            return false;
        }
    }

protected:
    QgsProcessingAlgorithm* createInstance() const override { return new BundledModel(file_, iconPath_); }

private:
    QFileInfo file_;
    QString iconPath_;
};

class Provider : public QgsProcessingProvider {
public:
    explicit Provider(const QString& folder) : folder_(folder) {}

    QString id() const override { return providerId; }
    QString name() const override { return "Voronoi Intensity"; }
    QString versionInfo() const override { return VORONOI_VERSION; }
    QIcon icon() const override { return QIcon(svgIconPath()); }
    QString svgIconPath() const override { return iconPath("provider"); }

protected:
    void loadAlgorithms() override {
        for (const Algorithm& algorithm : {planeAlgorithm(), networkAlgorithm(), globeAlgorithm(),
                                           selectPlaneAlgorithm(), selectNetworkAlgorithm()})
            addAlgorithm(adapt(algorithm, iconPath(algorithm.id)).release());
        // A model looks its steps up in the registry, so it has to wait until the provider is there.
        if (QgsApplication::processingRegistry()->providerById(providerId) == this)
            for (const QFileInfo& file : QDir(folder_.filePath("models")).entryInfoList({"*.model3"}))
                addAlgorithm(new BundledModel(file, iconPath(file.completeBaseName())));
    }

private:
    QString iconPath(const QString& name) const { return folder_.filePath("icons/" + name + ".svg"); }

    QDir folder_;
};

} // namespace
} // namespace voronoi

/// `folder` is the plugin's own, in UTF-8. Returns whether the provider is now registered.
extern "C" Q_DECL_EXPORT bool voronoi_register(const char* folder) noexcept {
    try {
        QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
        if (registry->providerById(voronoi::providerId) != nullptr)
            return true;
        if (!registry->addProvider(new voronoi::Provider(QString::fromUtf8(folder))))
            return false;
        registry->providerById(voronoi::providerId)->refreshAlgorithms();
        return true;
    } catch (...) {
        return false;
    }
}

extern "C" Q_DECL_EXPORT void voronoi_unregister() noexcept {
    QgsApplication::processingRegistry()->removeProvider(QString(voronoi::providerId));
}
