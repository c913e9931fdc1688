#include "drivers/hardware/kernel_ports.hpp"

#include <fmt/format.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <system_error>

#include "drivers/descriptor.hpp"
#include "specs/support/error.hpp"
#include "specs/support/system_message.hpp"

namespace drivers {
namespace {

/// `bus` is "spi" or "i2c", which is also the name of the group that may use it.
[[noreturn]] void refuse_port(const std::string& device, std::string_view bus) {
    const int cause = errno;
    throw specs::Error(tr(
        "{} cannot be used: {}. {}", device, specs::system_message(cause),
        cause == EACCES  ? tr("Add this user to the group that owns it (sudo adduser $USER {}) and log in again.", bus)
        : cause == EBUSY ? tr("A driver of the kernel holds the module's address. Give the module a bus of its own.")
                         : tr("Switch that bus on, or correct fixture.{}_device in the station's settings.", bus)));
}

class KernelSpi final : public SpiPort {
public:
    KernelSpi(Breaker& breaker, std::string device, const specs::BusTiming& timing)
        : breaker_(breaker), device_(std::move(device)), file_(device_, O_RDWR) {
        const int half_cycle_ns = std::max(
            {timing.cycle_ns / 2, timing.e_high_ns, timing.e_low_ns, timing.data_setup_ns, timing.data_hold_ns});
        const auto hertz = static_cast<std::uint32_t>(std::chrono::seconds(1) / (2 * with_margin(half_cycle_ns)));
        const std::uint8_t mode = SPI_MODE_0;
        const std::uint8_t bits = 8;
        if (!file_.is_open() || ioctl(file_.number(), SPI_IOC_WR_MODE, &mode) != 0 ||
            ioctl(file_.number(), SPI_IOC_WR_BITS_PER_WORD, &bits) != 0 ||
            ioctl(file_.number(), SPI_IOC_WR_MAX_SPEED_HZ, &hertz) != 0) {
            refuse_port(device_, "spi");
        }
    }

    void send(std::span<const std::uint8_t> bytes) override {
        breaker_.while_closed([&] {
            if (write(file_.number(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
                refuse_port(device_, "spi");
            }
        });
    }

private:
    Breaker& breaker_;
    std::string device_;
    Descriptor file_;
};

class KernelI2c final : public I2cPort {
public:
    KernelI2c(Breaker& breaker, std::string device, int address)
        : breaker_(breaker), device_(std::move(device)), file_(device_, O_RDWR) {
        if (!file_.is_open() || ioctl(file_.number(), I2C_SLAVE, address) != 0) {
            refuse_port(device_, "i2c");
        }
    }

    bool send(std::span<const std::uint8_t> bytes) override {
        return breaker_.while_closed(
            [&] { return was_acknowledged(write(file_.number(), bytes.data(), bytes.size())); });
    }

    std::optional<std::uint8_t> receive() override {
        std::uint8_t byte = 0;
        const bool came = breaker_.while_closed([&] { return was_acknowledged(read(file_.number(), &byte, 1)); });
        return came ? std::optional(byte) : std::nullopt;
    }

private:
    /// Adapters differ in how they report a silent device, or one that holds a line low. Any other failure is the
    /// station's.
    bool was_acknowledged(ssize_t result) const {
        if (result < 0 && errno != ENXIO && errno != EREMOTEIO && errno != EIO && errno != ETIMEDOUT &&
            errno != EAGAIN) {
            refuse_port(device_, "i2c");
        }
        return result >= 0;
    }

    Breaker& breaker_;
    std::string device_;
    Descriptor file_;
};

}  // namespace

std::unique_ptr<SpiPort> kernel_spi(Breaker& breaker, const std::string& device, const specs::BusTiming& timing) {
    return std::make_unique<KernelSpi>(breaker, device, timing);
}

std::unique_ptr<I2cPort> kernel_i2c(Breaker& breaker, const std::string& device, int address) {
    return std::make_unique<KernelI2c>(breaker, device, address);
}

}  // namespace drivers
