# Run the worker with the Python that this copy of kahipy is installed for, whatever Python the host may be.
unset LD_PRELOAD
here=${0%/*}
folder=${here%/*/kahipy/_metis}  # PREFIX/lib/python3.N, unless this is a checkout
case ${folder##*/} in
    python3.*) name=${folder##*/} python=${folder%/*/*}/bin/${folder##*/} ;;
    *) name=python3 python=$here/../../.venv/bin/python ;;
esac
[ -x "$python" ] || python=$name
exec "${KAHIPY_PYTHON:-$python}" -E "$here/start.py"
