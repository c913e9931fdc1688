#pragma once

#include <mutex>
#include <optional>
#include <set>

#include "drivers/supply/scpi_link.hpp"

namespace drivers {

/// What one channel is set to.
struct RailSetting {
    double volts = 0;
    double limit_ma = 0;
    std::optional<double> trip_ma;  ///< empty when the load is meant to run at the limit, as bare LEDs are
};

using Demand = std::map<Rail, RailSetting>;

struct RailReading {
    double volts = 0;
    double ma = 0;
    bool overloaded = false;  ///< it has tripped, or gives more than its trip current
};

/// A programmable supply, spoken to in SCPI. It connects when it is first used, and again after a failure. One that is
/// lost, slow, or says what cannot be true throws specs::Error. Any thread may use it.
class BenchSupply {
public:
    BenchSupply(Clock& clock, SupplySettings settings);
    ~BenchSupply();
    BenchSupply(const BenchSupply&) = delete;
    BenchSupply& operator=(const BenchSupply&) = delete;

    const SupplySettings& settings() const { return settings_; }

    /// Switches the outputs off. Returns what the instrument says that it is.
    std::string identify();

    /// With the outputs off, sets each rail and reads the setting back.
    void prepare(const Demand& demand);

    /// These do nothing for a rail that was not prepared.
    void switch_on(Rail rail);
    void switch_off(Rail rail);

    /// Reads a rail that is on, once it has settled. Returns nothing for any other.
    std::optional<RailReading> read(Rail rail);

    /// Switches off whatever may be on, and returns whether the instrument has confirmed that.
    bool make_safe() noexcept;

private:
    template <typename Action>
    auto with_link(Action action);
    void connect();
    void take_control();  ///< checks the model, and switches the outputs off
    ScpiLink& link();     ///< throws when it has been lost
    void send_off();
    void switch_all_off();  ///< also checks that they are off
    bool has_setting(Rail rail, const RailSetting& setting);
    std::optional<RailReading> steady_reading(Rail rail);

    void send_each(const std::vector<std::string>& commands, Rail rail, const RailSetting& setting);
    std::string spelled(const std::string& command, Rail rail, const RailSetting& setting = {}) const;
    double number(const std::string& query);
    bool yes_or_no(const std::string& query, int bit = -1);
    bool is_on(Rail rail);
    [[noreturn]] void refuse_answer(const std::string& query, const std::string& answer);

    Clock& clock_;
    const SupplySettings settings_;
    std::mutex mutex_;
    std::optional<ScpiLink> link_;
    std::string identity_;
    Demand demand_;
    std::map<Rail, Time> settled_at_;  ///< of the rails that are on
    std::set<Rail> armed_;
    bool may_be_on_ = false;
};

}  // namespace drivers
