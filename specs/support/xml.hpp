#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace specs {

/// Names come without their namespace prefix: "r:id" is "id".
struct XmlVisitor {
    using Attributes = std::map<std::string_view, std::string>;

    std::function<void(std::string_view element, Attributes attributes)> open;

    /// `text` is what stood in the element after its last child. It may be left unset.
    std::function<void(std::string_view element, const std::string& text)> close;
};

/// Goes through UTF-8 XML from start to end. Entities of a DTD are refused, not expanded. Throws Error for what is not
/// XML, and whatever the visitor throws.
void walk_xml(std::string_view xml, const XmlVisitor& visitor);

}  // namespace specs
