#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "specs/checking/problem.hpp"
#include "specs/format/fields.hpp"

namespace specs {

/// What reading leaves behind: the mistakes, and where each key was, so that later checks can point at it.
struct ReadingLog {
    std::vector<Problem> problems;
    std::map<std::pair<std::string, std::string>, int> lines;  ///< by file and key
};

/// One table of a TOML file, read key by key. It hands values over as typed text, so that a file and the editor share
/// their parsers, and turns every Error into a problem at that key's line.
class TomlTable {
public:
    using Take = std::function<void(const std::string&)>;
    using Visit = std::function<void(TomlTable&)>;

    /// Visits the top table, unless the text is not TOML or is nested too deep. Keys that no visit asked for are
    /// mistakes.
    static void read(std::string_view toml, const std::string& file, ReadingLog& log, const Visit& visit);

    /// These return whether the key was there. Its letter case does not matter.
    bool value(const std::string& name, Field::Form form, const Take& take);
    bool each_word(const std::string& name, const Take& take);  ///< of a list of strings
    bool table(const std::string& name, const Visit& visit);
    bool each_table(const std::string& name, const Visit& visit);

    /// For a table whose keys the author chooses. `key_for` gives the key that problems name, and may throw Error.
    using KeyFor = std::function<std::string(const std::string& name)>;
    void each_inner_table(const KeyFor& key_for, const std::function<void(const std::string& name, TomlTable&)>& visit);
    void each_text(const KeyFor& key_for, const std::function<void(const std::string& name, const std::string&)>& take);

    void required(const std::string& name, Field::Form form, const Take& take);
    bool has(const std::string& name);
    bool is_flag(const std::string& name);
    void complain(const std::string& name, const Text& message);
    void skip_the_rest();
    const std::string& file() const { return file_; }

private:
    struct Node;
    TomlTable(const Node& node, std::string key, const std::string& file, ReadingLog& log);

    Node find(const std::string& name);
    std::string key_of(const std::string& name) const;
    void at(const Node& node, const std::string& key, const std::function<void()>& work);
    void enter(const Node& node, const std::string& key, const Visit& visit);
    void refuse_unknown_keys();

    const Node& node_;
    std::string key_;
    const std::string& file_;
    ReadingLog& log_;
    std::set<std::string> asked_;
    bool skipping_ = false;
};

}  // namespace specs
