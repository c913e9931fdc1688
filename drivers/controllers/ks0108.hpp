#pragma once

#include "drivers/controllers/bus_display.hpp"
#include "drivers/controllers/diagnosis.hpp"

namespace drivers {

/// KS0108 and its equals (S6B0108, HD61202, SBN0064G): a chip for each 64 x 64 dots, in pages of 8 rows.
class Ks0108 final : public BusDisplay {
public:
    Ks0108(Bus& bus, const specs::Geometry& geometry, specs::Controller controller);

    void initialise() override;

private:
    enum class Access { read, write };

    void draw(const specs::Pattern& pattern) override;
    std::optional<ControllerFault> check_status_and_ram() override;
    std::optional<ControllerFault> diagnose() override;

    std::optional<ControllerFault> check_status(int chip, bool on);
    std::optional<ControllerFault> check_ram(int pass);
    ProbeAnswers probe();

    /// Does `work` with each chip selected in turn, and leaves none selected.
    void for_each_chip(const std::function<void(int chip)>& work);

    /// The same for every cell of the RAM. The chips take turns, so that one works while the next is spoken to.
    void for_each_cell(Access access, const std::function<void(int chip, int page, int column)>& work);
    void select(int chip);
    void go_to_page(int page);
    void send(Register target, std::uint8_t byte);
    std::uint8_t receive(Register source);
    void wait();

    specs::Controller controller_;
    int selected_ = 0;
    std::vector<Time> surely_ready_;  ///< by chip
};

}  // namespace drivers
