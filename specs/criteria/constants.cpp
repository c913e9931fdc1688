#include "specs/criteria/constants.hpp"

#include <algorithm>
#include <array>

#include "specs/support/number.hpp"

namespace specs {
namespace {

using NamedConstant = std::pair<std::string_view, std::optional<double>>;

auto constants_of(const Body& body) {
    const auto outline = [&](double SizeMm::*side, double sign) {
        return body.outline && body.outline_tolerance_mm
                   ? std::optional((*body.outline).*side + sign * *body.outline_tolerance_mm)
                   : std::nullopt;
    };
    return std::to_array<NamedConstant>({
        {"glass_length", body.glass_length_mm},
        {"glass_thickness", body.glass_thickness_mm},
        {"seal_distance", body.seal_distance_mm},
        {"ledge_width", body.ledge_width_mm},
        {"pad_width", body.pad_width_mm},
        {"thickness", body.thickness_mm},
        {"least_length", outline(&SizeMm::width, -1)},
        {"most_length", outline(&SizeMm::width, 1)},
        {"least_width", outline(&SizeMm::height, -1)},
        {"most_width", outline(&SizeMm::height, 1)},
    });
}

}  // namespace

std::vector<std::string> constant_names() {
    std::vector<std::string> names;
    for (const auto& [name, value] : constants_of({})) {
        names.emplace_back(name);
    }
    return names;
}

std::optional<double> constant_for(const Part& part, const CheckSize& size) {
    const auto constants = constants_of(part.body);
    const auto* found = std::ranges::find(constants, size.from, &NamedConstant::first);
    return found == constants.end() ? std::nullopt : found->second;
}

std::vector<CheckSize> sizes_to_measure(const Part& part, const OperatorCheck& check) {
    std::vector<CheckSize> sizes = check.sizes;
    std::erase_if(sizes, [&](const CheckSize& size) { return constant_for(part, size).has_value(); });
    return sizes;
}

Text describe_constants(const Part& part, const OperatorCheck& check) {
    std::vector<Text> phrases;
    for (const CheckSize& size : check.sizes) {
        if (const std::optional<double> value = constant_for(part, size)) {
            phrases.push_back(tr("{} = {} mm ({})", size.symbol, format_number(*value), part.worded(size.label)));
        }
    }
    return comma_list(phrases);
}

}  // namespace specs
