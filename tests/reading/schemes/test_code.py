"""Lines of code as schemes."""

import pytest
from common import AB2, read

import wsbdf_verify as wv
from wsbdf_verify.reading.methods import read_source


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("u[n+1] = u[n] + dt.*(3.*f[n] - f[n-1])./2", AB2),
        ("@. u[n+1] = u[n] + h*g.(u[n])", "forward Euler"),
        ("x(:,i+1) = x(:,i) + h*f(:,i)", "forward Euler"),
        ("x(i+1,:) = x(i,:) + h*f(i,:);", "forward Euler"),
        ("u(2:end-1,n+1) = u(2:end-1,n) + dt*f(2:end-1,n+1)", "BDF1"),
        ("y(ii+1) = y(ii) + h*f(ii)", "forward Euler"),
        ("y[step+1] = y[step] + dt/2*(3*f[step] - f[step-1])", AB2),
        ("y(i+1) = y(i) + h/2*(3*f(i) ...\n - f(i-1))", AB2),
        ("y[i+1] = y[i] + h/2 \\\n * (3*f[i] - f[i-1])", AB2),
    ],
)
def test_code(text, name):
    assert read(text)[0] == name and not read_source(text).method.hints


def test_a_step_with_an_index_in_code():
    ratio = "(h(i)/h(i-1))"
    values = f"(1 + 2*{ratio})/(1 + {ratio})*y(i+1) - (1 + {ratio})*y(i) + {ratio}^2/(1 + {ratio})*y(i-1)"
    assert wv.variable(f"{values} = h(i)*f(t(i+1), y(i+1))", (1, 2)).zero_stable
