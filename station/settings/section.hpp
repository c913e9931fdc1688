#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>
#include <vector>

namespace station {

/// One table of the settings, read key by key. A mistake is noted and reading goes on, so that all are told at once.
class Section {
public:
    /// `table` may be null, for a section that the file lacks.
    Section(const toml::table* table, std::string name, std::vector<std::string>& mistakes);

    bool exists() const { return table_ != nullptr; }
    bool has(std::string_view key) const { return table_ != nullptr && table_->contains(key); }

    std::optional<bool> flag(std::string_view key);
    std::optional<std::string> text(std::string_view key);
    std::optional<double> number(std::string_view key, double least, double most);
    std::optional<int> whole(std::string_view key, int least, int most);
    std::optional<std::size_t> choice(std::string_view key, const std::vector<std::string>& choices);
    std::vector<std::string> texts(std::string_view key);  ///< a list, or one text alone
    std::vector<int> wholes(std::string_view key, int least, int most);
    Section section(std::string_view key);

    void require(std::string_view key, std::string_view example);
    void complain(std::string_view key, const std::string& what);

    /// Complains of each key that has not been asked for.
    void finish();

private:
    const toml::node* take(std::string_view key);
    std::string path_of(std::string_view key) const;

    const toml::table* table_;
    std::string name_;
    std::vector<std::string>& mistakes_;
    std::vector<std::string> known_;
};

}  // namespace station
