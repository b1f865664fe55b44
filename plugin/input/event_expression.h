#pragma once

#include "input/layer.h"

#include <QHash>

class QgsExpression;
class QgsExpressionContext;

namespace voronoi {

/// A parameter that holds the name of one of the events' fields, or an expression on them.
struct EventExpression {
    /// Make it on the thread that owns the layers. Outputs that are made later spare those that it names.
    EventExpression(const Arguments& arguments, const QString& parameter);

    QString text;
    /// The parameter as messages name it.
    QString title;
    std::shared_ptr<const QgsExpressionContext> context;
};

/// Evaluates an EventExpression feature by feature, and numbers the distinct values as they come.
class CategoryReader {
public:
    /// `columns` are the names of the layer's attributes. Throws a UserError if the expression cannot be
    /// parsed, or names another.
    CategoryReader(const EventExpression& given, const Layer& layer, const QStringList& columns);
    ~CategoryReader();

    /// The attributes that it needs; nothing if it needs all.
    const std::optional<QList<int>>& attributes() const { return attributes_; }

    /// The place of the feature's value in `values`. `location` stands in for a table row's geometry.
    std::uint32_t categoryOf(const QgsFeature& feature, Point location);
    /// NULL and empty text are one value, which is not valid.
    const QVariantList& values() const { return values_; }

private:
    void prepare(const QStringList& columns);
    QVariant evaluate(const QgsFeature& feature, Point location);

    const EventExpression& given_;
    const Layer& layer_;
    /// For a plain field, which needs no expression.
    int column_ = -1;
    std::unique_ptr<QgsExpression> expression_;
    std::unique_ptr<QgsExpressionContext> context_;
    bool needsLocation_ = false;
    std::optional<QList<int>> attributes_;
    QHash<QString, std::uint32_t> categories_;
    QVariantList values_;
};

/// A value as text that is the same in any locale, and sorts dates in order. Empty for NULL.
QString categoryText(const QVariant& value);

} // namespace voronoi
