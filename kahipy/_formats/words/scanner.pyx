"""The cursor that the compiled parsers share."""

cimport cython
from libc.math cimport isfinite, pow
from libc.stdint cimport int64_t

cdef int64_t SATURATED = 1LL << 62
# Beyond the range of a double, so a longer exponent changes nothing.
cdef int64_t LARGEST_EXPONENT = 100000


cdef struct Decimal:
    # mantissa * 10 ** exponent
    int64_t mantissa
    int64_t exponent
    int64_t digits
    bint rounded  # digits other than 0 did not fit into the mantissa


@cython.final
cdef class Scanner:
    def __init__(self, bytes text, Py_ssize_t position=0, int64_t line=1):
        if position < 0 or (text and not text.endswith(b"\n")):
            raise ValueError("a scanner needs text that ends with a newline")
        self.text = text
        self.position = position
        self.line = line

    cdef Number _spelled_out_number(self) noexcept nogil:
        # Signs, decimal points, exponents and long runs of digits. No locale has a say.
        cdef Decimal decimal = Decimal(0, 0, 0, False)
        cdef int sign = read_sign(self)
        cdef Py_ssize_t end_of_digits
        read_digits(self, &decimal, False)
        end_of_digits = self.position
        if self.text[self.position] == c'.':
            self.position += 1
            read_digits(self, &decimal, True)
        if decimal.digits == 0 or not read_exponent(self, &decimal) or self.text[self.position] > SPACE:
            self.skip_word()
            return NOT_A_NUMBER
        while decimal.exponent < 0 and decimal.mantissa != 0 and decimal.mantissa % 10 == 0:
            decimal.mantissa //= 10
            decimal.exponent += 1
        self.real = sign * as_double(decimal)
        if not isfinite(self.real):
            return NOT_A_NUMBER
        if decimal.mantissa != 0 and (decimal.exponent < 0 or (decimal.rounded and decimal.exponent == 0)):
            return FRACTIONAL
        self.whole = sign * as_integer(decimal)
        if self.position != end_of_digits:
            self.note(&self.decimals)
        return WHOLE


cdef int read_sign(Scanner scanner) noexcept nogil:
    cdef bint minus = scanner.text[scanner.position] == c'-'
    if minus or scanner.text[scanner.position] == c'+':
        scanner.position += 1
    return -1 if minus else 1


cdef void read_digits(Scanner scanner, Decimal* decimal, bint after_point) noexcept nogil:
    cdef int digit
    while is_digit(scanner.text[scanner.position]):
        digit = scanner.text[scanner.position] - c'0'
        if decimal.mantissa < SATURATED // 10:
            decimal.mantissa = 10 * decimal.mantissa + digit
            decimal.exponent -= after_point
        else:
            decimal.exponent += not after_point
            decimal.rounded |= digit != 0
        decimal.digits += 1
        scanner.position += 1


cdef bint read_exponent(Scanner scanner, Decimal* decimal) noexcept nogil:
    # False if there is an "e" without digits.
    cdef Decimal power = Decimal(0, 0, 0, False)
    cdef int sign
    if scanner.text[scanner.position] not in b"eE":
        return True
    scanner.position += 1
    sign = read_sign(scanner)
    read_digits(scanner, &power, False)
    decimal.exponent += sign * min(power.mantissa, LARGEST_EXPONENT)
    return power.digits > 0


cdef double as_double(Decimal decimal) noexcept nogil:
    if decimal.mantissa == 0:
        return 0
    if decimal.exponent < 0:
        return decimal.mantissa / pow(10, -decimal.exponent)
    return decimal.mantissa * pow(10, decimal.exponent)


cdef int64_t as_integer(Decimal decimal) noexcept nogil:
    while decimal.exponent > 0 and 0 < decimal.mantissa < SATURATED:
        decimal.mantissa = 10 * decimal.mantissa if decimal.mantissa < SATURATED // 10 else SATURATED
        decimal.exponent -= 1
    return decimal.mantissa
