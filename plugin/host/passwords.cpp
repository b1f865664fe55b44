#include "host/passwords.h"

#include <QRegularExpression>

namespace voronoi {

QString withoutPasswords(QString message) {
    const auto hide = [&](const char* pattern) {
        message.replace(QRegularExpression(pattern, QRegularExpression::CaseInsensitiveOption), R"(\1***)");
    };
    hide(R"(((?:password|passwd|pwd)\s*=\s*)(?:'(?:\\.|[^'])*'?|"(?:\\.|[^"])*"|\{[^}]*\}|\S+))");
    // A virtual layer's sources are percent-encoded.
    hide(R"(((?:password|passwd|pwd)%3D)[^\s&]+)");
    hide(R"((\w://[^\s/:@'"]+:)[^\s/]+(?=@))");
    hide(R"(((?:OCI|ODBC):[^\s/]+/)\S+(?=@))");
    return message;
}

} // namespace voronoi
