// Good and bad reference modules, which show at the start of a shift that the station still judges rightly.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "station/access/engineer.hpp"

namespace station {

struct Settings;

struct KnownSample {
    std::string serial;
    std::string description;
    specs::Verdict verdict = specs::Verdict::pass;  ///< or fail
    std::vector<specs::Finding> findings;           ///< each must be found; one with a zone, anywhere
    std::vector<std::string> failed_checks;         ///< what else it must fail for: "logic_current"

    // Set when it is stored.
    std::string author;
    db::Time time;
};

/// A sample that must always be judged as in this test. Throws specs::Error unless that passed or failed it.
KnownSample known_sample_from(const db::Result& result);

/// A sample with these defects as a loupe shows them, or a good one with none. The part's tables give its verdict.
KnownSample known_sample_with(const specs::Part& part, std::string serial, const std::vector<specs::Finding>& defects);

/// "Good", or "Bad: black spot, ...".
Text describe(const KnownSample& sample);

/// It replaces any of the same serial. These log the act.
void register_known_sample(db::Database& database, const Engineer& by, const std::string& part, bool simulated,
                           KnownSample sample);
void retire_known_sample(db::Database& database, const Engineer& by, const std::string& part, bool simulated,
                         std::string_view serial);

struct KnownSampleCheck {
    std::string serial;
    std::string result;          ///< Result::id
    std::vector<Text> mistakes;  ///< none when the station judged it rightly
    db::Time time;
};

/// "right at 2026-03-01 06:12", "none yet".
Text describe(const std::optional<KnownSampleCheck>& check);

std::vector<Text> mistakes_in(const db::Result& result, const KnownSample& sample);

/// For a recorded test with the purpose `known_sample`. Nothing for any other, for an error, or while a wipe is owed.
std::optional<KnownSampleCheck> record_known_sample_check(db::Database& database, const db::Result& result);

struct KnownSampleStatus {
    struct Entry {
        KnownSample sample;
        std::optional<KnownSampleCheck> check;  ///< the latest since it was registered, by this release
        bool due = true;                        ///< not judged rightly in this shift
    };
    std::vector<Entry> entries;
    bool required = false;           ///< by the settings
    std::optional<db::Time> passed;  ///< the latest check, if that of each sample was right

    const Entry* entry(std::string_view serial) const;  ///< null for any other module

    /// Why no lot may be tested now; empty when one may.
    Text obstacle() const;
};

/// Checks count only for tests of their own `source`.
KnownSampleStatus known_sample_status(db::Database& database, const Settings& settings, const std::string& part,
                                      db::ResultSource source, bool simulated, db::Time now = db::now());

/// Before a test by the camera. Throws specs::Error for a unit of a lot while known samples are due, and for a known
/// sample that is not registered. Notes in the result when they were last judged rightly.
void admit_by_known_samples(db::Database& database, const Settings& settings, db::Result& result);

}  // namespace station
