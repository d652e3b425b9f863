# One image for all five services and the simulator. The arguments choose which runs:
#   docker run belfry:0.1.0 service gateway-service
FROM maven:3.9.11-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B package -Dmaven.test.skip -Dspotless.check.skip -am \
      -pl gateway-service,token-service,preference-service,avatar-cache-service,dispatch-service,:simulator

FROM eclipse-temurin:17.0.16_8-jre-noble
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o 10001 -g 10001 /var/lib/simulator
COPY --from=build /src/belfry /opt/belfry/belfry
COPY --from=build /src/distribution/standalone/jvm /opt/belfry/jvm
COPY --from=build /src/gateway-service/target/quarkus-app /opt/belfry/apps/gateway-service
COPY --from=build /src/token-service/target/quarkus-app /opt/belfry/apps/token-service
COPY --from=build /src/preference-service/target/quarkus-app /opt/belfry/apps/preference-service
COPY --from=build /src/avatar-cache-service/target/quarkus-app /opt/belfry/apps/avatar-cache-service
COPY --from=build /src/dispatch-service/target/quarkus-app /opt/belfry/apps/dispatch-service
COPY --from=build /src/distribution/simulator/target/simulator-0.1.0.jar /opt/belfry/simulator/simulator.jar
COPY --from=build /src/distribution/simulator/target/lib /opt/belfry/simulator/lib
COPY --from=build /src/deploy/demo/simulator /opt/belfry/simulator/start
ENV BELFRY_HTTP_HOST=0.0.0.0
USER 10001:10001
EXPOSE 8080 9000
ENTRYPOINT ["/opt/belfry/belfry"]
CMD ["service", "--help"]
