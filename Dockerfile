FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1 \
    FAIRSTOP_DATA_DIR=/home/fairstop/data \
    FAIRSTOP_TIMEZONE=UTC \
    NUMBA_CACHE_DIR=/home/fairstop/kernels

COPY requirements.lock /source/
RUN pip install --no-cache-dir --requirement /source/requirements.lock
COPY . /source
RUN pip install --no-cache-dir --no-deps /source && useradd --create-home fairstop

USER fairstop
WORKDIR /home/fairstop
# Compile the kernels now, and not at every start.
RUN mkdir data && python -c "import policy_tables; policy_tables.warm_up()"

# On SQLite, the records are here. Mount a named volume, so that they outlive the container.
VOLUME /home/fairstop/data
EXPOSE 8000
CMD ["fairstop", "serve", "--host", "0.0.0.0"]
