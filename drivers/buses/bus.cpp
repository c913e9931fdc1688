#include "drivers/buses/bus.hpp"

#include <algorithm>

#include "drivers/breaker.hpp"
#include "drivers/buses/transports.hpp"
#include "drivers/hardware/kernel_ports.hpp"
#include "specs/families.hpp"
#include "specs/support/error.hpp"

namespace drivers {

std::uint8_t Bus::read(Register /*source*/) {
    throw specs::Error(tr("This bus cannot be read."));
}

void Bus::select(std::string_view levels) {
    for (std::size_t index = 0; index < levels.size(); ++index) {
        pins_.set(select_lines.at(index), levels[index] == 'H');
    }
}

void Bus::pulse_reset(Duration low, Duration recovery) {
    pins_.set(Line::reset, false);
    clock_.wait(low);
    pins_.set(Line::reset, true);
    clock_.wait(recovery);
}

BusNeeds needs_of(const specs::Controller& controller, const FixtureTraits& fixture) {
    const specs::Family& family = specs::family_of(controller.type);
    const bool is_i2c = controller.bus == specs::Interface::i2c;
    BusNeeds needs{.all_data_lines = controller.is_parallel() && !family.has_characters,
                   .read_back = is_i2c && fixture.i2c_device.empty()};
    const bool by_kernel = !controller.is_parallel() && !(is_i2c ? fixture.i2c_device : fixture.spi_device).empty();
    if (!by_kernel) {
        needs.lines.push_back(Line::e);
    }
    if (!is_i2c) {
        needs.lines.push_back(Line::rs);
    }
    if (family.needs_reset) {
        needs.lines.push_back(Line::reset);
    }
    const std::size_t selects = family.has_one_select ? 1 : std::min(select_lines.size(), controller.idle.size());
    needs.lines.insert(needs.lines.end(), select_lines.begin(), select_lines.begin() + selects);
    if (controller.bus == specs::Interface::i8080 || (!controller.is_parallel() && !is_i2c && !by_kernel)) {
        needs.lines.push_back(Line::rw);
    }
    return needs;
}

std::unique_ptr<Bus> open_bus(const specs::Controller& controller, const specs::BusTiming& timing, Breaker& pins,
                              Clock& clock, const FixtureTraits& fixture) {
    if (controller.is_parallel()) {
        return parallel_bus(controller.bus, pins, clock, timing, fixture.read_back);
    }
    if (controller.bus == specs::Interface::i2c) {
        return backpack_bus(controller.backpack, pins, clock, timing,
                            fixture.i2c_device.empty()
                                ? gpio_i2c(pins, clock, timing, controller.backpack.address)
                                : kernel_i2c(pins, fixture.i2c_device, controller.backpack.address));
    }
    return serial_bus(
        controller.bus, pins, clock, timing,
        fixture.spi_device.empty() ? gpio_spi(pins, clock, timing) : kernel_spi(pins, fixture.spi_device, timing));
}

}  // namespace drivers
