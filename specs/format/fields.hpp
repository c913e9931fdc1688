// A part's single values, listed once for the reader, the writer, the comparison of revisions and the editor's forms.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/part.hpp"

namespace specs {

struct Field {
    /// How TOML holds it.
    enum class Form { text, number, flag, pair, words, addresses };

    std::string key;  ///< "geometry.dot"
    Text label;       ///< "Dot size"
    std::string unit;
    Form form = Form::text;
    std::function<std::string(const Part&)> get;       ///< as one would type it; empty when it is not set
    std::function<void(Part&, std::string_view)> set;  ///< from typed text; throws Error
    std::vector<std::string> choices;                  ///< when it is one of a few
    bool required = true;
    bool assumed_if_absent = false;  ///< its default judges units, and no datasheet gave it
    std::string unwritten;           ///< the value that a file leaves out, so that specs which have it keep their text
    bool translatable = false;       ///< it holds words, which texts_of() lists

    std::string section() const;  ///< "geometry"; empty at the top of the file
    std::string name() const;     ///< "dot"
};

/// In the order of a spec file.
const std::vector<Field>& all_fields();

/// One of the field's choices, or its value, for a person to read. The English is the value itself.
Text label_of_value(const Field& field, const std::string& value);

Text label_of_unit(const Field& field);

/// The part's value with its unit, for a person to read. Empty when it is not set.
Text worded_value(const Field& field, const Part& part);

/// False for a key of another family of controllers, or of another bus.
bool applies(const Field& field, const Part& part);

/// Null for an unknown key.
const Field* field_at(std::string_view key);

}  // namespace specs
