#include "drivers/families.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "specs/support/error.hpp"

namespace drivers {

const Implementation& implementation_of(const specs::Part& part) {
    using enum specs::ControllerType;
    static constexpr std::array all{
        Implementation{ks0108, ks0108_driver, sim::ks0108_chips},
        Implementation{hd44780, hd44780_driver, sim::hd44780_chip},
        Implementation{st7920, st7920_driver, sim::st7920_chip},
        Implementation{st7565, st7565_driver, sim::st7565_chip},
        Implementation{t6963c, t6963c_driver, sim::t6963c_chip},
    };
    const auto* found = std::ranges::find(all, part.controller.type, &Implementation::type);
    if (found == all.end()) {
        throw specs::Error(
            tr("The fixture cannot drive the controller of {}. Inspect its modules by eye.", part.number));
    }
    return *found;
}

}  // namespace drivers
