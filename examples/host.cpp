// A C++ host: handles in smart pointers, a lambda as the function, and exceptions that are carried
// round the library rather than through it.
#include <dc/dc.h>

#include <cmath>
#include <cstdlib>
#include <exception>
#include <functional>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace
{
using Set = std::vector<int32_t>;

struct Call {
    std::function<double(const Set &)> function;
    std::exception_ptr thrown;

    static int32_t evaluate(void *user, const int32_t *items, int32_t count, double *value) noexcept
    {
        auto &call = *static_cast<Call *>(user);
        try {
            *value = call.function(Set(items, items + count));
            return 0;
        } catch (...) {
            call.thrown = std::current_exception();
            return 1;
        }
    }

    void check(dc_status status) const
    {
        if (thrown) {
            std::rethrow_exception(thrown);
        }
        if (status != DC_OK) {
            throw std::runtime_error(dc_last_error());
        }
    }
};

Set maximize(int32_t n, const std::function<double(const Set &)> &function)
{
    Call call{function, nullptr};
    dc_oracle *new_oracle = nullptr;
    call.check(dc_oracle_create(n, DC_MAXIMIZE, Call::evaluate, &call, &new_oracle));
    const std::unique_ptr<dc_oracle, decltype(&dc_oracle_free)> oracle(new_oracle, dc_oracle_free);

    dc_solver *new_solver = nullptr;
    call.check(dc_solver_create(oracle.get(), &new_solver));
    const std::unique_ptr<dc_solver, decltype(&dc_solver_free)> solver(new_solver, dc_solver_free);
    call.check(dc_solver_run(solver.get()));

    Set best(static_cast<size_t>(n));
    int32_t count = 0;
    call.check(dc_solver_solution(solver.get(), best.data(), n, &count));
    best.resize(static_cast<size_t>(count));
    return best;
}
} // namespace

int main()
try {
    // Advertising pays by the square root of the audience. Enumeration picks channels 0, 3 and 5.
    const std::vector<double> audience{90, 40, 160, 25, 70, 120};
    const std::vector<double> price{11, 7, 30, 2, 15, 13};
    const Set best = maximize(static_cast<int32_t>(price.size()), [&](const Set &channels) {
        double reached = 0;
        double paid = 0;
        for (const int32_t channel : channels) {
            reached += audience.at(static_cast<size_t>(channel));
            paid += price.at(static_cast<size_t>(channel));
        }
        return 5 * std::sqrt(reached) - paid;
    });
    for (const int32_t channel : best) {
        std::cout << "Buy channel " << channel << '\n';
    }
    return best == Set{0, 3, 5} ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
