FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/lithoscope \
    && /opt/lithoscope/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home lithoscope \
    && install -d -o lithoscope -g lithoscope /project
COPY --from=build /opt/lithoscope /opt/lithoscope
ENV PATH=/opt/lithoscope/bin:$PATH
USER 10001
WORKDIR /home/lithoscope
VOLUME ["/project"]
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8050/health')"]
ENTRYPOINT ["lithoscope"]
# This refuses to start until the project has an account, or --demo is added.
CMD ["serve", "/project", "--host", "0.0.0.0"]
