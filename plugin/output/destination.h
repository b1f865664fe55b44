#pragma once

#include "host/arguments.h"
#include "host/log.h"
#include "output/target.h"

namespace voronoi {

/// Where one output goes. Making it checks the place, so that a bad one is refused before the long work.
class Destination {
public:
    /// `usualExtension` is added to a file name that has none. Throws if writing would destroy one of
    /// `inputs`.
    Destination(const Arguments& arguments, const QString& parameter, const QString& usualExtension,
                const std::vector<Storage>& inputs);

    /// False for an optional output that was not asked for.
    bool isWanted() const { return !target().isEmpty(); }
    /// A file, or a table in one, as opposed to a memory layer, a server's table, or a layer that is appended
    /// to.
    bool isReplaced() const { return isReplaced_; }
    bool isWholeFile() const { return isReplaced_ && storage().table.isEmpty(); }
    /// A whole file, beside which others can be written.
    bool isFileOnDisk() const { return isWholeFile() && !storage().path.startsWith("/vsi"); }
    /// Whether an input is in the same folder and differs only in its extension.
    bool isNamesakeOfInput() const { return isNamesakeOfInput_; }
    const Storage& storage() const { return target_.storage; }
    const QString& title() const { return title_; }
    const QgsProcessingParameterDefinition& definition() const { return definition_; }
    /// The parameter's value, pointing to `target` but with the user's other choices.
    QVariant valueFor(const QString& target) const;
    /// Evaluated once, since a temporary name changes each time.
    const QString& target() const { return target_.text; }
    /// The format options that the user set.
    QVariantMap createOptions() const;

    /// For a failed trial of the format.
    UserError unsuitableFormat(const Error& cause, const QString& usualExtension) const;

private:
    void checkFile() const;

    const QgsProcessingParameterDefinition& definition_;
    QString title_;
    QVariant given_;
    Target target_;
    bool isReplaced_ = false;
    bool isNamesakeOfInput_ = false;
};

} // namespace voronoi
